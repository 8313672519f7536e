"""The measurements that the model can take: their headings, units and widest limits."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import replace

from ..base.constants import ZERO_CELSIUS
from ..errors import L16Error
from ..formats import units
from ..formats.headings import Quantity, read_heading
from ..formats.words import split_words
from ..phases import trade_names
from ..phases.named import find_phase, named_phases


def _descriptor(letter: str, headings: str, low: float, high: float, unit: str = "") -> Quantity:
    label = f"the descriptor {letter}{unit}"
    return Quantity(letter, label, headings, limits=(low, high), tolerance=0.3)


def _logarithm(name: str, label: str, headings: str, low: float, high: float) -> Quantity:
    return Quantity(name, label, headings, limits=(low, high), log_base=10, tolerance=0.7)


def _with_unit(quantity: Quantity, kind: units.Units, loose: str = "") -> Quantity:
    return replace(quantity, units=kind, needs_unit=True, loose=loose)


def _transition(name: str, label: str, headings: str, loose: str) -> Quantity:
    limits = (-ZERO_CELSIUS, 1000)
    return Quantity(name, label, headings, loose, "", units.TEMPERATURE, limits, tolerance=10)


def _enthalpy(name: str, short: str, process: str) -> Quantity:
    headings = f"(d|δ|delta)?(h{short}|{short}h)°?|(enthalpy|heat){process}|{process}enthalpy"
    label = f"the enthalpy of {process.replace('[sz]', 'z')}"
    return Quantity(name, label, headings, units=units.ENTHALPY, limits=(0.05, 600), tolerance=8)


def _pka(kind: str, adjective: str) -> Quantity:
    which = f"(strongest|most)?({kind}|{adjective})"
    headings = f"pka{which}|{which}pka"
    return Quantity(
        f"pka_{kind}", f"the {adjective} pKa", headings, limits=(-15, 50), tolerance=0.7
    )


def _index(phase: str) -> Quantity:
    name, label = f"ri_{phase}", f"the retention index on {phase.replace('_', '-')}"
    headings = f"({_INDEX})(on)?{phase.replace('_', '%?')}"
    return Quantity(name, label, headings, limits=(50, 12_000), tolerance=40)


_INDEX = "l?ri|ki|(linear)?retentionindex|kov[aá]ts(retention)?(index|ri)?"
_PRESSURE = "(vp|vapou?rpressure|pvap|psat)"
_SOLUBILITY = "(sw|ws|(water|aqueous|aq)?solubility(water|aq)?|watersol)"
_LIQUID = "((sub|super)cooled)?liquid|(sub|super)cooled"

DESCRIPTORS = (
    _descriptor("E", "e", -20, 100),
    _descriptor("S", "s", -20, 100),
    _descriptor("A", "a", 0, 100),
    _descriptor("B", "b", 0, 100),
    _descriptor("V", "vx?|vx?cm3mol1?100", 0, 300, " (cm³/mol / 100)"),
    _descriptor("L", "l|log(10)?l|(log(10)?)?l16", -20, 1000),
)
MELTING_POINT = _transition(
    "melting_point",
    "the melting point",
    "melting(point|pt|temp|temperature|range)|mpt?|tmelt|tfus",
    "tm|melting|freezingpoint",
)
BOILING_POINT = _transition(
    "boiling_point",
    "the boiling point",
    "(normal)?boiling(point|pt|temp|temperature|range)|n?bpt?|tboil",
    "tb|boiling",
)
SOLUBILITY = _with_unit(
    _logarithm("log_sw", "the solubility in water", f"(log)?{_SOLUBILITY}|logs", -25, 2),
    units.CONCENTRATION,
    "s",
)
# These belong to the pure substance, so that those of a salt or a hydrate are not its parent's.
OF_SUBSTANCE = (
    MELTING_POINT,
    BOILING_POINT,
    _with_unit(
        _logarithm("log_vp", "the vapour pressure", f"(log)?{_PRESSURE}", -40, 9), units.PRESSURE
    ),
    SOLUBILITY,
    _with_unit(
        _logarithm(
            "log_vapor_pressure",
            "the vapour pressure of the liquid",
            f"(log)?(({_LIQUID}){_PRESSURE}|{_PRESSURE}({_LIQUID}))|logpl°?",
            -40,
            9,
        ),
        units.PRESSURE,
    ),
    _with_unit(
        _logarithm(
            "log_solubility",
            "the solubility of the liquid in water",
            f"(log)?(({_LIQUID}){_SOLUBILITY}|{_SOLUBILITY}({_LIQUID}))",
            -25,
            2,
        ),
        units.CONCENTRATION,
    ),
    _enthalpy("dhvap", "vap", "vapori[sz]ation"),
    _enthalpy("dhsub", "sub", "sublimation"),
)
_PARTITION = (
    replace(
        _logarithm("log_kow", "log Kow", "(log)?[kp](ow|octanolwater)|logpoct(anol)?", -10, 25),
        loose="logp",
        hints=r"[acxmwis]logp|logd|octanolwater|kowwin",
    ),
    _logarithm("log_koa", "log Koa", "(log)?k(oa|octanolair)", -5, 40),
    _logarithm("log_kaw", "log Kaw", "(log)?k(aw|airwater)", -40, 10),
    replace(_logarithm("log_koc", "Koc", "(log)?koc", -3, 15), units=units.SORPTION),
    _with_unit(
        _logarithm(
            "log_henry", "Henry's constant", "(log)?(henrys?(law)?(const|constant)?|hlc)", -37, 14
        ),
        units.HENRY,
        "(log)?(h|kh|hcp)",
    ),
)
ANY_PKA = replace(_pka("acid", "acidic"), name="pka", label="a pKa", headings="pka1?")
_PKA = (_pka("acid", "acidic"), _pka("base", "basic"), ANY_PKA)
INDICES = tuple(map(_index, ("methyl", "5_phenyl", "50_phenyl", "wax")))
MEASURABLE = (*DESCRIPTORS, *OF_SUBSTANCE, *_PARTITION, *_PKA, *INDICES)

# Columns that say under which conditions a row was measured.
TEMPERATURE = Quantity(
    "temperature", "the temperature", "t|temp|temperature", units=units.TEMPERATURE
)
PRESSURE = Quantity("pressure", "the pressure", "(bp|boilingpoint)?pressure", units=units.PRESSURE)

_BY_NAME = {quantity.name: quantity for quantity in MEASURABLE}
_ANY_LOG_K = replace(
    _logarithm("log_k_FROM_TO", "log K between two phases", "", -40, 40), hints="logk"
)
_ANY_INDEX = replace(
    INDICES[1],
    name="ri_5_phenyl, ri_wax or the like",
    label="a retention index",
    headings="",
    hints=_INDEX,
)


def quantity_named(name: str) -> Quantity:
    return _ANY_LOG_K if name.startswith("log_k_") else _BY_NAME[name]


def tolerance_of(name: str) -> float:
    """By how much repeats may differ. An sd has no such limit."""
    is_known = name in _BY_NAME or (name.startswith("log_k_") and not name.endswith("_sd"))
    return quantity_named(name).tolerance if is_known else math.inf


def depends_on_temperature(quantity: Quantity) -> bool:
    fixed = (*DESCRIPTORS, MELTING_POINT, BOILING_POINT, *INDICES)
    return all(quantity.name != other.name for other in fixed)


def measurable(headings: Sequence[str]) -> tuple[Quantity, ...]:
    """What a table with these headings can give."""
    pairs = {quantity.name: quantity for h in headings if (quantity := _log_k(h))}
    known = (*(_with_trade_names(quantity, headings) for quantity in MEASURABLE), *pairs.values())
    meant = [m.quantity for h in headings if (m := read_heading(h, known)) and m.role == "value"]
    if any(map(depends_on_temperature, meant)):
        known += (TEMPERATURE,)
    if BOILING_POINT in meant:
        known += (PRESSURE,)
    return (*known, _ANY_LOG_K, _ANY_INDEX)


def _with_trade_names(quantity: Quantity, headings: Sequence[str]) -> Quantity:
    """An index may be headed by any column of its phase, as in `RI (HP-5MS)`."""
    if quantity not in INDICES:
        return quantity
    spellings = [quantity.headings]
    for words in ("".join(split_words(heading)) for heading in headings):
        found = re.fullmatch(f"({_INDEX})(on)?(?P<after>.+)|(?P<before>.+?)({_INDEX})", words)
        phase = found and trade_names.find_phase(found["after"] or found["before"])
        if phase and quantity.name == f"ri_{phase.replace('-', '_')}":
            spellings.append(re.escape(words))
    return replace(quantity, headings="|".join(spellings))


def _log_k(heading: str) -> Quantity | None:
    """From `log_k_water_toluene` or `log K water to toluene`. A slash is read both ways round."""
    found = re.fullmatch(
        r"log_k_(\w+?)(?:_input)?|log ?k[ (]+(.+? to [^()]+)\)?", heading, re.IGNORECASE
    )
    if not found:
        return None
    if found[1]:
        ids = {phase.id for phase in named_phases()}
        cuts = re.finditer("_", both := found[1].lower())
        ends = [(both[: cut.start()], both[cut.end() :]) for cut in cuts]
        start, end = next((pair for pair in ends if ids.issuperset(pair)), ("", ""))
    else:
        try:
            start, end = (find_phase(name).id for name in found[2].split(" to ", 1))
        except L16Error:
            return None
        if not {start, end} <= {phase.id for phase in named_phases()}:
            return None
    if start == end:
        return None
    label, words = f"log K from {start} into {end}", "".join(split_words(heading))
    return replace(
        _ANY_LOG_K, name=f"log_k_{start}_{end}", label=label, headings=re.escape(words), hints=""
    )
