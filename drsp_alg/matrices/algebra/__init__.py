"""The inside of `Expression` and `Domain`: sparse storage, with FLINT and z3 to do the algebra."""
