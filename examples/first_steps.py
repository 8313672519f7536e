"""One molecule: its value, where that comes from, and what the other methods say."""

import l16chem

p = l16chem.predict_smiles("Cc1ccccc1O", method="havelec")
print(f"o-cresol: {p.log_l16:.3f}, 95 % interval {p.interval[0]:.2f} to {p.interval[1]:.2f}")
for c in p.contributions:
    print(f"  {c.id:4} {c.label:10} {c.count} x {c.value:6.3f}  atoms {c.atoms}")

print(l16chem.compare_methods("CCCCO")[["log_l16", "l16_sd", "l16_error"]])

# Tabulate a homologous series.
alcohols = l16chem.series_members("alkan-1-ols", 2, 6)
print(l16chem.predict_many(dict(zip(alcohols, alcohols)), method="methylene")["log_l16"])
