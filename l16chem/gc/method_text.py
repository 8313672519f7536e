"""A GC method from what the user typed, and back into words."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import L16Error, Notice, check_number
from ..phases.gc_method import ATMOSPHERE, GASES, USUAL_METHOD, Gas, GcMethod
from .oven_text import parse_oven


class _Unstated(float):
    """A default, which gives way to a dimension in the column's name."""

    def __repr__(self) -> str:
        return f"{self:g}"


class _Part(NamedTuple):
    """The limits are wide, and are there to catch a wrong unit."""

    unit: str  # of a bare number
    low: float
    high: float
    factors: Mapping[str, float]  # by the pattern of a unit, in lower case and without spaces


LENGTH, DIAMETER, FILM = map(
    _Unstated, (USUAL_METHOD.length, USUAL_METHOD.diameter, USUAL_METHOD.film)
)
_MICRONS, _PER_MINUTE = "[μu]m|microns?", r"(/|per)min(ute)?|[·.*]?min\^?-1"
_PER_SECOND = r"(/|per)s(ec(ond)?)?|[·.*]?s(ec)?\^?-1"
_KPA = {"kpa": 1, "psi": 6.894757, "bar": 100, "mbar|hpa": 0.1, "mpa": 1000, "atm": ATMOSPHERE}
_PARTS = {
    "length": _Part("m", 0.05, 1000, {"m|met(er|re)s?": 1, "cm": 0.01}),
    "diameter": _Part("mm", 0.01, 2, {"mm": 1, _MICRONS: 0.001}),
    "film": _Part("µm", 0.001, 50, {_MICRONS: 1, "nm": 0.001}),
    "flow": _Part(
        "mL/min", 0.001, 200, {f"(ml|cm3|cc)({_PER_MINUTE})": 1, f"[μu]l({_PER_MINUTE})": 0.001}
    ),
    "velocity": _Part("cm/s", 1, 1000, {f"cm({_PER_SECOND})": 1, f"m({_PER_SECOND})": 100}),
    "pressure": _Part("kPa", 1, 10_000, _KPA),
    "outlet": _Part("kPa", 0, 1000, _KPA),
}
_AMOUNT = re.compile(r"([-+]?(?:\d+(?:\.\d*|,\d\d?)?|\.\d+)(?:e[-+]?\d+)?)(\D.*)?")
_ZERO = re.compile(r"(.+?)[,(]?(?:(?P<gauge>g|gauge|gage|rel(?:ative)?)|a|abs(?:olute)?)\.?\)?")
_OUTLETS = {
    "vacuum": "vacuum|(gc)?(ei|q|tq|tof|hr|it)?ms(d|ms)?|q?tof|qqq|orbitrap|massspec(trometer)?",
    "atmosphere": "atmospher(e|ic)|ambient|(gc)?(fid|([μu]|micro)?ecd|tcd|npd|p?fpd|pid|bid)",
}
_OUTLET_KPA = {"vacuum": 0.0, "atmosphere": ATMOSPHERE}
_BAROMETER = (75, 110)  # kPa; an outlet in this range is the air's pressure, and so absolute
_USUAL_VELOCITIES = (8, 250)  # cm/s


def read_method(
    oven: str | float,
    length: float | str,
    diameter: float | str,
    film: float | str,
    gas: str,
    flow: float | str | None = None,
    pressure: float | str | None = None,
    outlet: float | str = "vacuum",
    velocity: float | str | None = None,
    dimensions: Mapping[str, float] | None = None,
) -> tuple[GcMethod, list[Notice]]:
    """The method, and warnings on what is implausible. `dimensions` came with the column's name."""
    sizes = {"length": length, "diameter": diameter, "film": film}
    column = {
        name: _size(name, given, (dimensions or {}).get(name)) for name, given in sizes.items()
    }
    if column["film"] >= (radius := 500 * column["diameter"]):
        template = "a film of {film:g} µm does not fit a radius of {radius:g} µm"
        raise _fault("film", template, film=column["film"], radius=radius)
    drives = {"flow": flow, "pressure": pressure, "velocity": velocity}
    drive, *others = [name for name, given in drives.items() if given is not None] or ["flow"]
    if others:
        raise _fault(others[0], "give the {drive} or the {field}, not both", drive=drive)
    given = USUAL_METHOD.flow if drives[drive] is None else drives[drive]
    value, back = _amount(drive, given), _outlet(outlet)
    if drive == "pressure" and value <= back:
        template = (
            "the pressure, {value:g} kPa, must be above the outlet's {outlet:g} kPa; "
            'a bare number is absolute, so write a gauge\'s reading as "{value:g} kPa gauge"'
        )
        raise _fault(drive, template, value=value, outlet=back)
    parts: dict[str, Any] = column | dict.fromkeys(drives) | {drive: value}
    for name in (*column, drive):
        _within(name, parts[name])
    method = GcMethod(oven=parse_oven(oven), gas=_gas(gas), outlet=back, **parts)
    return method, _implausible(method, drive) if _is_bare(drives[drive]) else []


def method_arguments(method: GcMethod) -> dict[str, Any]:
    """The keywords of `predict_chromatogram` that give this method."""
    outlet = next(
        (name for name, kpa in _OUTLET_KPA.items() if kpa == method.outlet), method.outlet
    )
    given = vars(method) | {"oven": method.oven.text, "gas": method.gas.formula, "outlet": outlet}
    return {name: value for name, value in given.items() if value or name != "velocity"}


def describe_method(method: GcMethod) -> str:
    if method.pressure:
        drive = f"{method.pressure:g} kPa absolute"
    else:
        drive = f"{method.flow:g} mL/min" if method.flow else f"a constant {method.velocity:g} cm/s"
    outlet = f"{method.outlet:g} kPa" if method.outlet else "vacuum"
    return (
        f"{method.length:g} m × {method.diameter:g} mm × {method.film:g} µm; "
        f"{method.gas.formula}, {drive} into {outlet}; oven {method.oven.text}"
    )


def _implausible(method: GcMethod, drive: str) -> list[Notice]:
    if method.pressure and method.pressure <= ATMOSPHERE:
        template = (
            "{value:g} kPa absolute is no more than the atmosphere's pressure, and looks like a "
            'gauge\'s reading; if it is, write "{value:g} kPa gauge" or "{value:g} psig"'
        )
        return [Notice("implausible_method", template, field=drive, value=method.pressure)]
    start = method.oven.kelvin_by_step[:1]
    velocity, (low, high) = 100 * method.length / method.hold_up(start).item(), _USUAL_VELOCITIES
    template = "the {field}, read in {unit}, gives the carrier an unusual {velocity:.3g} cm/s"
    note = Notice(
        "implausible_method", template, field=drive, unit=_PARTS[drive].unit, velocity=velocity
    )
    return [] if low <= velocity <= high else [note]


def _size(name: str, given: Any, named: float | None) -> float:
    if given is None or isinstance(given, _Unstated):
        return float(getattr(USUAL_METHOD, name) if named is None else named)
    value = _amount(name, given)
    if named is not None and round(named - value, 9):
        template = "the {field} is {value:g} {unit}, but the column's name says {named:g}"
        raise _fault(name, template, value=value, named=named, unit=_PARTS[name].unit)
    return _within(name, value) if name != "film" else value


def _amount(name: str, given: Any) -> float:
    """In the unit of a bare number."""
    if not isinstance(given, str):
        return check_number(name, given)
    part, found = _PARTS[name], _AMOUNT.fullmatch(_squeezed(given))
    if found:
        number, unit = float(found[1].replace(",", ".")), found[2]
        if not unit:
            return number
        zero = _ZERO.fullmatch(unit) if part.factors is _KPA else None
        for pattern, factor in part.factors.items():
            if zero and re.fullmatch(pattern, zero[1]):
                return number * factor + ATMOSPHERE * bool(zero["gauge"])
            if re.fullmatch(pattern, unit):
                _check_zero(name, given, number * factor)
                return number * factor
    template = "the {field} is a number in {unit}, or a number with its unit, not {given!r}"
    raise _fault(name, template, unit=part.unit, given=given)


def _check_zero(name: str, given: str, kpa: float) -> None:
    low, high = _BAROMETER
    if name == "pressure" or (name == "outlet" and kpa and not low <= kpa <= high):
        template = (
            'the {field} {given!r} is unclear: write "{given} gauge", which is what an instrument '
            'shows, or "{given} absolute"'
        )
        raise _fault(name, template, given=given.strip())


def _is_bare(given: Any) -> bool:
    return given is not None and not (isinstance(given, str) and re.search("[a-z]", given.lower()))


def _squeezed(text: str) -> str:
    plain = unicodedata.normalize("NFKC", text).casefold().replace("−", "-").replace("–", "-")
    return re.sub(r"(?<!\d)\s+|\s+(?!\d)", "", plain.replace("constant", ""))


def _within(name: str, value: float) -> float:
    unit, low, high, _ = _PARTS[name]
    if not low <= value <= high:
        template = "the {field} is in {unit}, from {low:g} to {high:g}, not {value:g}"
        raise _fault(name, template, unit=unit, low=low, high=high, value=value)
    return value


def _outlet(outlet: str | float) -> float:
    if not isinstance(outlet, str) or _AMOUNT.fullmatch(_squeezed(outlet)):
        return _within("outlet", _amount("outlet", outlet))
    for name, spellings in _OUTLETS.items():
        if re.fullmatch(spellings, re.sub(r"\W|detector", "", _squeezed(outlet))):
            return _OUTLET_KPA[name]
    template = (
        "the outlet is vacuum, atmosphere, one detector (MS, FID, …) or a pressure, not {given!r}"
    )
    raise _fault("outlet", template, given=outlet)


def _gas(name: str) -> Gas:
    for gas in GASES:
        if _squeezed(str(name)) in (gas.formula.casefold(), gas.name):
            return gas
    raise _fault("gas", "the gas is He, H2 or N2, not {given!r}", given=name)


def _fault(field: str, template: str, **data: Any) -> L16Error:
    return L16Error(Notice("bad_method", template, field=field, **data))
