"""From the rows of a site to the cells of a matrix or of a state."""
