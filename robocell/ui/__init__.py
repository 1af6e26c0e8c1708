"""Internal: the only package code that imports Streamlit."""
