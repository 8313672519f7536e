"""Which solvent extracts 4-nitrophenol from water best, and which leaves caffeine behind?"""

import l16chem

NITROPHENOL, CAFFEINE = "Oc1ccc(cc1)[N+](=O)[O-]", "Cn1cnc2c1c(=O)n(C)c(=O)n2C"
SHELF = "heptane, toluene, DCM, chloroform, MTBE, CPME, 2-MeTHF, EtOAc, MIBK, 1-octanol"

ranking = l16chem.rank_solvents(NITROPHENOL, SHELF, from_phase="water")
print(ranking[["log_k", "log_k_sd", "extracted", "in_domain"]].round(2))  # with equal volumes
l16chem.draw_ranking(ranking, "ranking.svg", title="4-Nitrophenol")

selective = l16chem.rank_solvents(NITROPHENOL, SHELF, from_phase="water", versus=CAFFEINE)
best = selective[selective["log_k"] > 1].iloc[0]
print(
    f"\nMost selective of those that extract it well: {best.name}, "
    f"log K {best['log_k']:.1f} against {best['log_k_versus']:.1f} for caffeine"
)
