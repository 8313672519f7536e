"""Solvents in the order of how well they take up a solute, or part it from another."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from ..chem.structure import StructureLike
from ..errors import L16Error, Notice
from ..measurements.measured import TableLike
from ..phases.equation import with_intercept
from ..phases.named import Phase, find_phase
from ..phases.pair import Pair
from ..phases.transfer import check_temperature, make_pair
from ..predict.api import describe
from ..predict.methods import Options
from ..predict.options import ModelLike, make_options
from ..results.column import Column
from ..results.descriptors import Descriptors
from ..results.property import Property
from ..results.solutes import Solutes, stack
from .acidity import neutral_share
from .coefficients import log_k_columns
from .extraction import DRY_SOLVENT, Extraction, check_extraction, forms_layer, layer_notices
from .shelf import BoilingRange, boiling_point, choose_solvents
from .speciation import check_ph

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class RankedSolvent:
    """`score` is log K, or the selectivity if there are two solutes."""

    name: str
    phase: Phase | None  # a saved system has none
    score: Property
    log_k: Sequence[Property]  # of each solute
    extracted: Sequence[Property] = ()

    def details(self) -> dict[str, object]:
        """What a ranking tells beside log K, by column."""
        if self.phase is None:
            return {}
        details: dict[str, object] = {}
        for name, share in zip(("extracted", "extracted_versus"), self.extracted):
            details |= dict(
                zip((name, f"{name}_low", f"{name}_high"), (share.value, *share.interval))
            )
        water = find_phase("water")
        details["forms_layer"] = forms_layer(water, self.phase)
        basis = self.phase.steps[-1].basis if self.phase.steps else ""
        return details | {"boiling_point": boiling_point(self.phase), "basis": basis}


@dataclass(frozen=True)
class Ranking:
    rows: Sequence[RankedSolvent]  # best first
    solutes: Solutes
    start: Phase
    temperature: float | None
    ph: float | None
    extraction: Extraction | None

    @property
    def notes(self) -> list[str]:
        """What holds for the whole ranking."""
        notes: list[str] = []
        if self.ph is not None:
            notes.append(neutral_note(self.solutes, self.ph))
        if self.extraction:
            text = "the share extracted is for {extraction}"
            notes.append(Notice("extraction", text, extraction=str(self.extraction)))
        if any(DRY_SOLVENT in row.score.warnings for row in self.rows):
            notes.append(DRY_SOLVENT)
        return notes

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        rows = []
        for row in self.rows:
            results = {"log_selectivity": row.score} if len(row.log_k) > 1 else {}
            cells: dict[str, object] = {}
            for name, result in (results | dict(zip(("log_k", "log_k_versus"), row.log_k))).items():
                cells |= {name: result.value, f"{name}_sd": result.sd}
            cells |= {"in_domain": row.score.in_domain, "unit": row.log_k[0].unit}
            cells |= {"source": row.score.source, "warnings": "; ".join(row.score.warnings)}
            rows.append(cells | row.details())
        frame = pd.DataFrame(rows, pd.Index([row.name for row in self.rows], name="solvent"))
        frame.attrs = {
            "solutes": [
                s.smiles if s else "the given descriptors" for s in self.solutes.structures
            ],
            "from_phase": self.start.name,
            "temperature": self.temperature,
            "ph": self.ph,
            "notes": self.notes,
            "notices": {row.name: row.score.warnings for row in self.rows},
        }
        return frame


def rank_solvents(
    solute: StructureLike | Descriptors,
    solvents: str | Iterable[StructureLike] | None = None,
    from_phase: StructureLike = "air",
    *,
    versus: StructureLike | Descriptors | None = None,
    temperature: float | None = None,
    immiscible: bool = False,
    common: bool = False,
    boiling_range: BoilingRange | None = None,
    volume_ratio: float | None = None,
    extractions: int | None = None,
    ph: float | None = None,
    pka_acid: float | None = None,
    pka_base: float | None = None,
    handbook: bool = False,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """A row for each solvent, best first: by `log_k`, or by `log_selectivity` over `versus`.

    `solvents` are by default all of `list_solvents`. `immiscible` keeps those that form a layer on
    water, `common` those of any laboratory, and `boiling_range` those that boil between two
    temperatures in °C, of which one may be None.

    From a liquid, the column `extracted` has the share that `predict_extraction` gives, by default
    for one extraction with an equal volume. The rest is as for `predict_partition`. A measured
    pKa is that of `solute`; give that of `versus` through `measured`.
    """
    start = find_phase(from_phase)
    phases = choose_solvents(
        solvents, start, immiscible=immiscible, common=common, boiling_range=boiling_range
    )
    extraction = choose_extraction(start, volume_ratio, extractions)
    given = {"pka_acid": pka_acid, "pka_base": pka_base}
    options = make_options(
        strict=strict, model=model, measured=measured, given=given, handbook=handbook
    )
    solutes = describe_rivals([solute] if versus is None else [solute, versus], options)
    return rank(solutes, start, phases, temperature, ph, extraction).to_frame()


def describe_rivals(items: Sequence[StructureLike | Descriptors], options: Options) -> Solutes:
    """A measurement that is given as a keyword belongs to the first."""
    first, *others = items
    plain = replace(options, given={})
    return stack([describe(first, options), *(describe(other, plain) for other in others)])


def choose_extraction(
    start: Phase, volume_ratio: float | None, extractions: int | None
) -> Extraction | None:
    """Equal volumes mean little for a gas, so from air there is one only on request."""
    if start.kind == "air" and volume_ratio is None and extractions is None:
        return None
    return check_extraction(volume_ratio, extractions)


def rank(
    solutes: Solutes,
    start: Phase,
    phases: Sequence[Phase],
    temperature: float | None,
    ph: float | None,
    extraction: Extraction | None,
    systems: Mapping[str, Pair] | None = None,
) -> Ranking:
    temperature, named = check_temperature(temperature), {phase.name: phase for phase in phases}
    pairs = {name: make_pair(start, phase, temperature) for name, phase in named.items()}
    pairs |= systems or {}
    if not pairs:
        raise L16Error("there is no solvent to rank")
    rows, ph = [], check_ph(ph)
    for (name, pair), column in zip(pairs.items(), log_k_columns(solutes, [*pairs.values()], ph)):
        log_k = [column.at(row) for row in range(len(solutes))]
        score = _selectivity(column, pair) if len(log_k) > 1 else log_k[0]
        phase, extracted = named.get(name), []
        if phase:
            score = replace(score, warnings=(*score.warnings, *layer_notices(start, phase)))
            if extraction:
                extracted = [extraction.extracted(result, start, phase) for result in log_k]
        rows.append(RankedSolvent(name, phase, score, log_k, extracted))
    rows.sort(key=lambda row: -row.score.value)
    return Ranking(rows, solutes, start, temperature, ph, extraction)


def neutral_note(solutes: Solutes, ph: float) -> Notice:
    shares = " and ".join(_percent(share) for share in neutral_share(solutes, ph).value)
    return Notice(
        "ph", "at pH {ph:g}, the neutral share in water is {shares}", ph=ph, shares=shares
    )


def _percent(share: float) -> str:
    return "below 0.01 %" if share < 1e-4 else f"{100 * share:.3g} %"


def _selectivity(column: Column, pair: Pair) -> Property:
    """The error of the constants is the same for both solutes, and so partly cancels."""
    first, second = column.at(0), column.at(1)
    x, other = with_intercept(column.solutes.values)
    variance = first.sd**2 + second.sd**2 - 2 * x @ pair.equation.covariance @ other
    others = (
        Notice("second_solute", "second solute: {warning}", warning=warning)
        for warning in second.warnings
        if warning not in first.warnings
    )
    return Property(
        first.value - second.value,
        float(max(variance, 0) ** 0.5),
        "log10",
        first.source,
        first.in_domain and second.in_domain,
        (*first.warnings, *others),
    )
