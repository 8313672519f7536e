"""Solvents in the order of how well they take up a solute, or part it from another."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from ..chem.structure import StructureLike
from ..errors import L16Error
from ..measurements.measured import TableLike
from ..phases.equation import with_intercept
from ..phases.named import find_phase, split_list
from ..phases.pair import Pair, partition_columns
from ..phases.transfer import check_temperature, make_pair
from ..predict.items import describe_all
from ..predict.options import ModelLike, make_options
from ..results.column import Column
from ..results.descriptors import Descriptors
from ..results.property import Property
from ..results.solutes import Solutes
from .coefficients import listed_phases

if TYPE_CHECKING:
    import pandas as pd


class Entry(NamedTuple):
    """`score` is log K, or the selectivity if there are two solutes."""

    name: str
    score: Property
    log_k: list[Property]  # of each solute


def rank_solvents(
    solute: StructureLike | Descriptors,
    solvents: str | Iterable[StructureLike] | None = None,
    from_phase: StructureLike = "air",
    *,
    versus: StructureLike | Descriptors | None = None,
    temperature: float | None = None,
    immiscible: bool = False,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
) -> pd.DataFrame:
    """A row for each solvent, best first: by `log_k`, or by `log_selectivity` over `versus`.

    `solvents` are by default all of `list_solvents`. `immiscible` keeps only the named solvents
    that form a layer on water. The rest is as for `predict_partition`.
    """
    pairs = choose_pairs(solvents, from_phase, temperature, immiscible)
    options = make_options(strict=strict, model=model, measured=measured)
    solutes = describe_all([solute] if versus is None else [solute, versus], options)
    return as_frame(rank(solutes, pairs), solutes, find_phase(from_phase).name, temperature)


def choose_pairs(
    solvents: str | Iterable[StructureLike] | None,
    from_phase: StructureLike,
    temperature: float | None,
    immiscible: bool,
) -> dict[str, Pair]:
    start, temperature = find_phase(from_phase), check_temperature(temperature)
    if solvents is None:
        phases = listed_phases(start)
    elif isinstance(solvents, Iterable):
        phases = list(
            map(find_phase, split_list(solvents) if isinstance(solvents, str) else solvents)
        )
    else:
        raise L16Error(f"solvents must be a list of names or structures, not {solvents!r}")
    if immiscible:
        if unknown := [p.name for p in phases if p.kind == "solvent" and p.miscible is None]:
            raise L16Error(f"whether {unknown[0]} mixes with water is not known")
        phases = [phase for phase in phases if phase.kind == "solvent" and not phase.miscible]
    return {phase.name: make_pair(start, phase, temperature) for phase in phases}


def rank(solutes: Solutes, pairs: Mapping[str, Pair]) -> list[Entry]:
    if not pairs:
        raise L16Error("there is no solvent to rank")
    entries = []
    for (name, pair), column in zip(pairs.items(), partition_columns(solutes, [*pairs.values()])):
        log_k = [column.at(row) for row in range(len(solutes))]
        entries.append(Entry(name, _selectivity(column, pair) if log_k[1:] else log_k[0], log_k))
    return sorted(entries, key=lambda entry: -entry.score.value)


def _selectivity(column: Column, pair: Pair) -> Property:
    """The error of the constants is the same for both solutes, and so partly cancels."""
    first, second = column.at(0), column.at(1)
    x, other = with_intercept(column.solutes.values)
    variance = first.sd**2 + second.sd**2 - 2 * x @ pair.equation.covariance @ other
    others = (f"second solute: {text}" for text in second.warnings if text not in first.warnings)
    return Property(
        first.value - second.value,
        float(max(variance, 0) ** 0.5),
        "log10",
        first.source,
        first.in_domain and second.in_domain,
        (*first.warnings, *others),
    )


def as_frame(
    entries: list[Entry], solutes: Solutes, start: str, temperature: float | None
) -> pd.DataFrame:
    import pandas as pd

    rows = []
    for _, score, log_k in entries:
        found = dict(zip(("log_k", "log_k_versus"), log_k))
        row: dict[str, object] = {}
        for name, result in ({"log_selectivity": score} | found if log_k[1:] else found).items():
            row |= {name: result.value, f"{name}_sd": result.sd}
        row |= {"in_domain": score.in_domain, "unit": log_k[0].unit, "source": score.source}
        rows.append(row | {"warnings": "; ".join(score.warnings)})
    frame = pd.DataFrame(rows, pd.Index([entry.name for entry in entries], name="solvent"))
    names = [s.smiles if s else "the given descriptors" for s in solutes.structures]
    frame.attrs = {"solutes": names, "from_phase": start, "temperature": temperature}
    return frame
