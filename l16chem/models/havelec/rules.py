"""The 131 published contributions, and a user's own on top of them."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

from ...base.tables import SMARTS, PathLike
from ...chem.patterns import Pattern, Rule, compile_cell, load_rules
from ...chem.sieve import Sieve, is_decided
from .counters import COUNTERS


@dataclass(frozen=True, eq=False)
class Term:
    """A rule and its value. A group takes atoms for itself; any other term comes on top."""

    rule: Rule
    label: str
    value: float
    sd: float
    compounds: float
    stand_in: Pattern | None
    is_group: bool
    published: bool


@dataclass(frozen=True, eq=False)
class RuleSet:
    """The groups in order of precedence, then the other terms."""

    terms: tuple[Term, ...]

    @cached_property
    def sieve(self) -> Sieve:
        return Sieve(term.rule.pattern for term in self.terms)

    @cached_property
    def screened(self) -> list[tuple[Term, int, int, bool]]:
        """Each term, the sieve's bits for all its atoms and for its own, and if these suffice."""
        return [
            (term, *needs, term.is_group and is_decided(term.rule.pattern))
            for term, needs in zip(self.terms, self.sieve.needs)
        ]

    def __reduce__(self) -> tuple[type[RuleSet], tuple[tuple[Term, ...]]]:
        return RuleSet, (self.terms,)  # without the sieve, whose queries do not pickle


def load_rule_set(patterns: PathLike | None = None) -> RuleSet:
    """A row of `patterns` with a published id takes that row's place; a new group comes first."""
    if patterns is None:
        return _published()
    terms = {term.rule.id: term for term in _published().terms}
    added = []
    for rule in load_rules(patterns, ("value",), COUNTERS):
        replaced = terms.get(rule.id)
        kind = rule.row["kind"] or ("correction" if replaced and not replaced.is_group else "group")
        if kind not in ("group", "correction"):
            raise rule.row.error(f"kind must be group or correction, not {kind!r}")
        term = _term(rule, kind == "group", published=False)
        if replaced:
            terms[rule.id] = term
        else:
            added.append(term)
    return RuleSet(tuple(sorted([*added, *terms.values()], key=lambda term: not term.is_group)))


@cache
def _published() -> RuleSet:
    terms = tuple(
        _term(rule, name == "functional", published=True)
        for name in ("functional", "structural", "interactions", "ortho")
        for rule in load_rules(SMARTS / "havelec" / f"{name}.tsv", ("value",), COUNTERS)
    )
    return RuleSet(terms)


def _term(rule: Rule, is_group: bool, published: bool) -> Term:
    row = rule.row
    numbers = row.number("value"), row.number("sd", 0.0), row.number("compounds", float("inf"))
    stand_in = compile_cell(row, "stand_in") if row["stand_in"] else None
    return Term(rule, row["label"] or rule.id, *numbers, stand_in, is_group, published)
