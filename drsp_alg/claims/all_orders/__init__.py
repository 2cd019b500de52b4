"""Proofs that fix no order. docs/trust.md says what `proved` means.

The modules in this folder are the trusted core. They know nothing of the paper's mathematics.

    syntax      the small language that formulas may use
    goal        what a claim asks to have proved
    prover      the rules of inference, which alone make facts
    finite      the value of a formula in a small case
    agreement   a goal must agree with the claim's checker
    outline     a goal must not restate a hypothesis, or bound the order
    identity    goals that are exact identities in place of z3 formulas
    establish   the one way in which a claim comes to be `proved`; start here

``proofs`` has each claim's goal and its proof, and ``lemmas`` what several of them share.
In those two folders only the goals and their definitions need reading: the prover checks the rest.
"""
