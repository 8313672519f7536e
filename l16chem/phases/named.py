"""The phases: air, water, the solvents and sorbents that have names, and any other liquid."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache

from rdkit import Chem

from ..base.tables import DATA, Row, read_tsv
from ..base.threads import quiet_rdkit
from ..chem.structure import Structure, StructureLike, standardize
from ..chem.structure.parse import parse_text
from ..errors import L16Error, Notice, StructureError
from .liquids import describe_liquid, is_unlike_the_fitted, liquid_features, liquid_model
from .steps import Step, fitted_step, sorbent_step

_LISTING = "`l16chem partition --list` has the names"
_LOOKS_LIKE_SMILES = re.compile(r"(?:Cl|Br|[BCNOPSFIcnops\d()=#.+/\\-]|\[[^\]]+\])+")
# Capitals that happen to be a SMILES, but of no solvent: PBS would be H2P-BH-SH, and CSF CH3-S-F.
_INITIALS = re.compile(r"(?=.*(?:[BP]|[NOS][FI]|[FI][NOS]|SO|OS|SN|NS))[A-Z]{2,}")
_AQUEOUS = re.compile(r"d?pbs|hbss|tbs|saline|brine|seawater|.*buffer(?:edsaline)?")
# The commas of 1,4-dioxane and N,N-dimethylformamide stand between locants, and part nothing.
_LOCANT = r"(?:\d+|[Nn])'*"
_ITEM = re.compile(rf"(?:(?<![^-,/(\s]){_LOCANT}(?:,{_LOCANT})+-|[^,])+")


@dataclass(frozen=True, eq=False)
class Phase:
    """`kind` is air, water, solvent or sorbent. It is liquid between `melts` and `boils`, in °C."""

    id: str
    name: str
    kind: str
    smiles: str = ""
    melts: float = -math.inf
    boils: float = math.inf
    miscible: bool | None = None  # with water
    per: str = "L"  # a concentration in it is per L or per kg
    source: str = ""
    only_from_water: bool = False  # as it was asked for by a name such as Kow
    melting_sd: float = 0.0  # if the melting and boiling points are predicted
    doubts: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    origin: Row | Step | None = field(default=None, repr=False)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The way here from air."""
        if isinstance(self.origin, Step):
            return (self.origin,)
        if isinstance(self.origin, Row):
            return fitted_step("water"), sorbent_step(self.origin)
        return () if self.kind == "air" else (fitted_step(self.id),)


def find_phase(given: StructureLike) -> Phase:
    """A phase from one of our names, a SMILES, or a name that `find_structure` knows."""
    if isinstance(given, str):
        return _find_text(given.strip())
    if isinstance(given, Chem.Mol):
        return _find_liquid(given, "")
    template = "a phase is given by a name or a structure, not by {type}"
    raise L16Error(Notice("unknown_phase", template, type=type(given).__name__))


def named_phases() -> Iterable[Phase]:
    return _tables()[0].values()


def as_mol(text: str) -> Chem.Mol | None:
    """The molecule, if the text is a structure and no name."""
    with quiet_rdkit, suppress(StructureError):
        return parse_text(text)
    return None


def split_list(text: str) -> list[str]:
    return [item.strip() for item in _ITEM.findall(text) if item.strip()]


def as_id(text: str) -> str:
    return "_".join(re.findall(r"[^\W_]+", text))


@lru_cache(maxsize=1024)
def _find_text(text: str) -> Phase:
    named, is_structure = _tables()[1].get(_plain(text)), as_mol(text) is not None
    if named and is_structure:
        template = (
            "{text} is both short for {name} and the SMILES of something else; "
            "write the name in full, or the SMILES in another way"
        )
        raise L16Error(Notice("ambiguous_name", template, text=text, name=named.name))
    if named:
        return named
    if _AQUEOUS.fullmatch(_plain(text)):
        template = (
            "there is no phase {text!r}: for a buffer or a salt solution give water, with its pH. "
            "The effect of the salt is not modelled"
        )
        raise L16Error(Notice("unknown_phase", template, text=text))
    if is_structure and not _INITIALS.fullmatch(text):
        return _find_liquid(text, "")
    from ..chem.names import look_up

    try:
        found = look_up(text)
    except L16Error as error:
        raise _unknown(text, error) from None
    phase = _find_liquid(found.smiles, text)
    return replace(phase, notes=(*found.warnings, *phase.notes))


def _unknown(text: str, cause: L16Error) -> L16Error:
    if _LOOKS_LIKE_SMILES.fullmatch(text) and not text.isalpha() and not text[0].isdigit():
        try:
            standardize(text)
        except StructureError as error:
            cause = error
    nearest = _nearest(text)
    hint = f"did you mean {' or '.join(nearest)}?" if nearest else f"{_LISTING}."
    template = "there is no phase {text!r}: {hint} Any other liquid can be given as a SMILES."
    if cause.kind != "not_a_name":
        template += " ({cause})"
    return L16Error(Notice("unknown_phase", template, text=text, hint=hint, cause=cause.message))


def _nearest(text: str) -> list[str]:
    """The phases that have a name spelt much like this."""
    from difflib import get_close_matches

    by_name = _tables()[1]
    close = get_close_matches(_plain(text), by_name, n=12, cutoff=0.65)
    close += [name for name in by_name if len(text) > 3 and _plain(text) in name]
    return list(dict.fromkeys(by_name[name].name for name in close))[:4]


def _find_liquid(given: StructureLike, name: str) -> Phase:
    label = name or (given if isinstance(given, str) else Chem.MolToSmiles(given))
    try:
        structure = standardize(given)
        if structure.warnings:
            cause = "it is a salt, an ion or a mixture, and only pure neutral liquids are covered"
            raise StructureError(Notice("mixture", cause))
        return _by_structure().get(structure.key) or _predicted(structure, name)
    except L16Error as error:
        template = "{name} cannot be the solvent: {cause}"
        raise type(error)(Notice(error.kind, template, name=label, cause=error.message)) from None


def _predicted(structure: Structure, name: str) -> Phase:
    itself = describe_liquid(structure)
    step = liquid_model().step(structure.key, liquid_features(structure.mol, itself.descriptors))
    shown = f"{name} ({structure.key})" if name else structure.key
    template = "the solvent {name}: {doubt}"
    doubts = [Notice("solvent", template, name=shown, doubt=doubt) for doubt in itself.doubts]
    if is_unlike_the_fitted(structure.mol, step.log_k):
        doubts.append(Notice("solvent", "{name} is unlike any solvent that was fitted", name=shown))
    return Phase(
        as_id(name.casefold() or structure.key),
        shown,
        "solvent",
        structure.key,
        melts=round(itself.melts),
        boils=round(itself.boils),
        melting_sd=itself.melting_sd,
        doubts=tuple(doubts),
        origin=step,
    )


def _plain(name: str) -> str:
    return re.sub(r"^n-|[\s_-]", "", name.casefold())


@cache
def _tables() -> tuple[dict[str, Phase], dict[str, Phase]]:
    """By id, and by every name."""
    air = Phase("air", "air", "air")
    by_id, by_name = {"air": air}, dict.fromkeys(("air", "gas"), air)

    def add(phase: Phase, names: str) -> None:
        by_id.setdefault(phase.id, phase)
        by_name.update({_plain(name): phase for name in names.split("; ") if name})

    for row in read_tsv(DATA / "solvents.tsv").rows:
        kind = "water" if row["id"] == "water" else "solvent"
        liquid = row.number("melts", -math.inf), row.number("boils", math.inf)
        phase = Phase(row["id"], row["name"], kind, row["smiles"], *liquid, bool(row["miscible"]))
        add(phase, f"{phase.id}; {phase.name}; {row['synonyms']}")
    for row in read_tsv(DATA / "sorbents.tsv").rows:
        per, source = row["unit"], row["source"]
        phase = Phase(row["id"], row["name"], "sorbent", "", 0, 100, False, per, source, origin=row)
        add(phase, f"{phase.name}; {row['synonyms']}")
        add(replace(phase, only_from_water=True), row["implies_water"])
    return by_id, by_name


@cache
def _by_structure() -> dict[str, Phase]:
    return {standardize(phase.smiles).key: phase for phase in named_phases() if phase.smiles}
