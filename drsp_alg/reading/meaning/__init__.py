"""The reader's last stage: what the cells of a candidate mean.

One grammar serves entries, kets, states, equations and products. A cell goes through `tokens`
(typography is dropped), `dialect` (what is ambiguous alone is settled by the other cells),
`grammar` (a syntax tree), `context` (defined names are replaced) and `evaluation` (a value).
"""
