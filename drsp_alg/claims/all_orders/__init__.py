"""Proofs that fix no order. `establish.prove` runs one; the `*_proofs` modules hold them."""
