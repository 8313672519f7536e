"""The properties in the order in which the page lists them."""

from __future__ import annotations

from ..properties.catalogue import PROPERTIES
from ..results.descriptors import NAMES

DESCRIPTORS = "Abraham descriptors"
_NAMED = {
    "Partitioning": ("log_kow", "log_d", "log_henry", "log_kaw", "log_koa", "log_koc"),
    "In water": ("log_sw", "pka_acid", "pka_base", "log_solubility", "ln_gamma_water"),
    "Melting and evaporation": (
        *("melting_point", "boiling_point", "log_vp", "log_vapor_pressure", "dhvap", "dhsub"),
    ),
    "Gas chromatography": ("ri_methyl", "ri_5_phenyl", "ri_50_phenyl", "ri_wax"),
    DESCRIPTORS: tuple(NAMES),
}
# A new property shows up here without a change to this file.
_OTHERS = tuple(name for name in PROPERTIES if all(name not in named for named in _NAMED.values()))
TOPICS = _NAMED | {"Other estimates": _OTHERS}
