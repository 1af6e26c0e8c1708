"""The beam search over robot moves. With room for every state, it is exact."""
