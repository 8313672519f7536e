"""What each property's name means, for help and headings."""

from __future__ import annotations

from typing import Literal, NamedTuple


class Meaning(NamedTuple):
    title: str
    unit: str
    temperature: Literal["any", "25", "none"]


PROPERTIES = {
    "E": Meaning("excess molar refraction", "", "none"),
    "S": Meaning("dipolarity and polarisability", "", "none"),
    "A": Meaning("hydrogen-bond acidity", "", "none"),
    "B": Meaning("hydrogen-bond basicity", "", "none"),
    "V": Meaning("McGowan volume", "", "none"),
    "dhvap": Meaning("enthalpy of vaporization", "kJ/mol", "25"),
    "dhsub": Meaning("enthalpy of sublimation", "kJ/mol", "25"),
    "log_vapor_pressure": Meaning("vapour pressure of the (subcooled) liquid", "log Pa", "any"),
    "ln_gamma_water": Meaning("activity coefficient in water", "ln", "25"),
    "log_solubility": Meaning("water solubility of the (subcooled) liquid", "log mol/L", "25"),
    "log_kaw": Meaning("log Kaw, air over water", "", "any"),
    "log_koa": Meaning("log Koa, dry octanol over air", "", "any"),
    "log_kow": Meaning("log Kow, wet octanol over water", "", "any"),
    "log_vp": Meaning("vapour pressure of the substance, solid or liquid", "log Pa", "any"),
    "log_sw": Meaning("water solubility of the substance, solid or liquid", "log mol/L", "25"),
    "boiling_point": Meaning("boiling point at 1 atm", "°C", "none"),
    "melting_point": Meaning("melting point", "°C", "none"),
    "log_koc": Meaning("log Koc, soil organic carbon over water", "log L/kg", "25"),
}
