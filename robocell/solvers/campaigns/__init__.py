"""Plans that run order lines in campaigns, and the annealing over them."""
