"""The notation that several goals share, with the lemmas on it. Each proof derives those afresh.

counting            finite sorts, sums, the pigeonhole principle and double counting
binary_digits       powers of two, bits and xor
inner_product       matrices of signed symbols, and orthogonal columns (Definition 1)
moves               semi-orthogonal matrices and their operators (Definition 2)
signed_maps         scattered matrices, couples and matching operators (Definitions 3 to 10)
operator_products   the products and tuples of a list of operators (Definition 13)
tuple_lemmas        generators within a complete set, their subgroups and their orbits
"""
