"""The words of a format 1 file."""

HEADER = """
An additive model of Abraham descriptors, made by `l16chem fit`.
A descriptor is the sum over the rows of count × value. The count is that of the distinct sets of
mapped atoms that the SMARTS matches in the standardised, hydrogen-free molecule, under RDKit's
default aromaticity. All rows apply at once. The family `constant` counts once; `saturation`,
`repetition` and `polar-repetition` count by the square root.
A and B stop at 0, and an acyclic alkane has E = S = A = B = 0.
`compounds` is the number of training compounds with the fragment.
The settings below give the most that any of them has; beyond that, a molecule is out of domain.
Rows of the family `variance` weigh the terms of the error bar; `correlation` relates the errors.
You may edit any value, and add rows of any SMARTS under the family `own`.
"""
FAMILY_NAMES = (
    *("constant", "element", "atom", "ring-shape", "ring", "function", "bond", "atom-bond"),
    *("function-bond", "neighbours", "environment", "angle", "geminal", "vicinal"),
    *("vicinal-function", "chain", "five-atom", "distant", "remote", "fusion", "saturation"),
    *("repetition", "polar-repetition"),
)
LEVELS = ("atoms", "bonds", "environments", "pairs")
SIZE_TERMS = (
    *("constant", "atoms", "atoms²", "polar", "halogens", "ring atoms", "donors"),
    *("polar pairs", "polar × atoms", "polar × ring atoms", "polar × halogens", "donors × polar"),
    "fused atoms²",
)
ERROR_TERMS = (
    *SIZE_TERMS,
    *(f"{state} {level}" for level in LEVELS for state in ("unseen", "rare")),
    "unseen share",
)
