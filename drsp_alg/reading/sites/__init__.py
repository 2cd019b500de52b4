"""The ways in which a page can hold a matrix, a module for each."""
