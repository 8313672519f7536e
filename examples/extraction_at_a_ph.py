"""Plan an extraction: take ibuprofen out of 100 mL of water, and leave lidocaine behind."""

import l16chem

IBUPROFEN, LIDOCAINE = "CC(C)Cc1ccc(cc1)C(C)C(=O)O", "CCN(CC)CC(=O)Nc1c(C)cccc1C"
PORTION = 20 / 100  # mL of solvent to mL of water

print("Share extracted by one portion of MTBE, with its 95 % interval")
for ph in (2, 5, 8, 11):
    shares = [
        l16chem.predict_extraction(solute, "MTBE", volume_ratio=PORTION, ph=ph)
        for solute in (IBUPROFEN, LIDOCAINE)
    ]
    acid, base = ("{:4.0%} ({:4.0%} to {:4.0%})".format(s.value, *s.interval) for s in shares)
    print(f"pH {ph:2}   ibuprofen {acid}   lidocaine {base}")

# In acid, ibuprofen is neutral and lidocaine an ion. The solvent should be easy to evaporate.
ranking = l16chem.rank_solvents(
    IBUPROFEN,
    from_phase="water",
    versus=LIDOCAINE,
    ph=2,
    common=True,
    immiscible=True,
    boiling_range=(None, 80),
    volume_ratio=PORTION,
    extractions=3,
)
print()
shown = ranking[["extracted", "extracted_low", "extracted_versus", "boiling_point"]]
print(shown.round(3).to_string())
print(*ranking.attrs["notes"], sep="\n")

best = ranking[ranking["extracted_low"] > 0.99].index[0]
print(f"\nAcidify to pH 2, and extract three times with 20 mL of {best}.")
