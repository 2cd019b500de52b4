"""Each claim's goal and its proof. A goal is named after its claim: `PROP_6_I` is that of prop-6.i.

column_proofs         Proposition 1, Remarks 1 and 3
couple_proofs         Remark 2, Lemma 1
matrix_proofs         Lemmas 2 and 3, the Bell pairs of section 2.1
operator_proofs       Propositions 2 and 3, Lemmas 4 and 5, Equation 13
equation_proofs       Proposition 4
size_proofs           Remark 4
group_proofs          Proposition 5, Lemma 6, Remark 5
generator_proofs      the n generators of a complete set
similarity_proofs     Lemmas 7(i) and 8
subgroup_proofs       Proposition 6, Lemma 7(ii), Remark 6(iv), the nesting of tuples
mapping_proofs        Lemma 9, Remark 7
conjugation_proofs    Lemma 10
ordered_type_proofs   Propositions 8(i) and 8(iii)
rearranging_proofs    Propositions 8(ii) and 9
theorem_proofs        Theorem 1
xor_proofs            Lemma A.1, Equation A.4
phase_proofs          Lemma B.1
radon_proofs          the most orthogonal columns of an order
protocol_proofs       the protocols for up to three qubits
hybrid_proofs         the hybrid scheme
"""
