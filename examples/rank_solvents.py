"""Which solvent extracts caffeine from water best?"""

import l16chem

# The constants are for dry solvents, so keep to those that take up little water.
IMMISCIBLE = ["hexane", "toluene", "diethyl ether", "ethyl acetate", "DCM", "chloroform"]

caffeine = l16chem.predict_descriptors("Cn1cnc2c1c(=O)n(C)c(=O)n2C")
log_p = {name: l16chem.predict_partition(caffeine, name, from_phase="water") for name in IMMISCIBLE}
for name, result in sorted(log_p.items(), key=lambda item: -item[1].value):
    extracted = 1 / (1 + 10**-result.value)
    remark = "" if result.in_domain else "  (extrapolated)"
    print(
        f"{name:14} log P {result.value:5.2f} (sd {result.sd:.2f}) {extracted:4.0%} at 1:1{remark}"
    )
