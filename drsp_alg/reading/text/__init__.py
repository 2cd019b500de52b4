"""The structure of a page, whatever it holds: comments, macros, brackets and statements."""
