"""The elution order of a mixture on a non-polar column and on a polar one."""

import l16chem

MIXTURE = {
    "undecane": "CCCCCCCCCCC",
    "octan-2-one": "CCCCCCC(C)=O",
    "hexan-1-ol": "CCCCCCO",
    "naphthalene": "c1ccc2ccccc2c1",
    "phenol": "Oc1ccccc1",
}

for phase in ("5-phenyl", "wax"):
    peaks = l16chem.predict_retention(MIXTURE, phase, temperature=90).sort_values("elution_order")
    print(f"{phase}: {' < '.join(peaks.index)}")
    print(peaks[["relative_retention", "kovats", "kovats_sd", "p_before_next"]].round(2))
