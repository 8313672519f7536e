"""Physical constants, in SI units."""

R = 8.314462618  # J/(mol K)
ZERO_CELSIUS = 273.15
T = 298.15  # K; every value is for this temperature unless it names another
RT = R * T
