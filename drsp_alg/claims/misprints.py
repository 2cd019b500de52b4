"""Slips and open readings that have no checker. They were found by reading, and are
model-labelled."""

SLIPS = {
    "Definition 1": "The last parameter should be a_(N-1), not a_15.",
    "Section 2.1": "The 16 results and the probability 1/16 are the figures for n = 4; in general "
    "they are N and 1/N.",
    "Equation 3": "The right side needs a factor sqrt(N) to agree with Equation 2.",
    "Remark 2(i)": "The example of a negated row has lost its minus sign.",
    "Proposition 3": 'The words "to cooperate" are missing from its first sentence.',
    "Remark 6(iii)": "The indices disagree: the tuple of A joins T_i and T_k, not T_i and T_j.",
    "Equation 17": "The left side should be E|S_N|.",
    "Proof of Proposition 8(iii)": "The range of i should end at 2^m - 1.",
    "Proof of Proposition 9(i)": "The permutation of the columns, which the proof of Proposition "
    "8(ii) has, is left out.",
}

READINGS = {
    "Definition 1": "The a_i are indeterminates: orthogonality must hold for all their values, as "
    "the proof of Proposition 1 takes it. At particular numbers more is possible. With every "
    "a_i = 1/4, a Hadamard matrix of order 16 divided by 4 is orthogonal.",
    "Remark 4": "The N/4 equations of two operators are independent of each other. The remark "
    "does not say that the whole system is independent, and from order 4 on it is not.",
    "Section 4.3": "O(N^9) and O(N^5) are upper bounds, as the notation says.",
    "Lemma 6 and Remark 5": "M^(0) is I, which counts as having the couples <i,i>.",
    "Section 5.2": "The list that opens the section names a property. It does not claim it for "
    "every semi-cooperative set: Proposition 6 goes on to give a sufficient condition.",
    "Definitions 13 to 15": "The tuples are those built from a fixed list of generators, and two "
    "bijections are similar when they join the same two tuples. If similar bijections had to "
    "agree on their halves too, similarity would be equality. Remarks 6(i) to 6(iii) only fix "
    "terms, which the claim definition-14 puts to the test.",
    "Proposition 6": "A generator subset is a list of independent members of a complete set.",
    "Algorithm 2, line 19": "R becomes the first of the two halves that line 13 named, although "
    "k has been halved since.",
    "Proposition 8(ii)": "The ordered type reached is that of the permuted column 0. Reaching "
    "Equation 18 itself may take a renaming of the symbols, which changes nothing about signs.",
    "Definition A.2": "A row-XOR takes two different rows.",
}
