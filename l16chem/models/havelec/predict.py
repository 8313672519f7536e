"""log L16 = Σ count × value over groups, rings and interactions, with no intercept."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial, reduce
from itertools import chain
from operator import or_

from ...chem.graph import atom_query
from ...chem.patterns import Atoms
from ...chem.structure import Structure
from ...errors import NotApplicableError
from ...results.groups import Group, Kind
from ...results.prediction import Contribution, Prediction
from ..error_bars import calibrated_variance
from .counters import COUNTERS, Facts, unstated_double_bonds
from .rules import RuleSet, Term, load_rule_set

FEW_COMPOUNDS = 3
# The values that the paper fitted, by whether the compound is aromatic.
_RANGE = {False: (-0.800, 29.973), True: (1.830, 14.712)}
_POLAR = atom_query("[#7,#8,#15,#16]")
_HALOGEN = atom_query("[F,Cl,Br,I]")
_ORTHO = {f"n{number}" for number in range(16, 46)}

Matches = list[tuple[Term, list[Atoms]]]
# A term's id, label, value, whether it is a group, and its occurrences. These pickle.
Summand = tuple[str, str, float, bool, list[Atoms]]


def predict_havelec(structure: Structure, patterns: RuleSet | None = None) -> Prediction:
    """The paper's SD is 0.12 to 0.21; the error bar here is calibrated on later data."""
    facts = Facts(structure.mol)
    matches = match_terms(structure, patterns or load_rule_set(), facts)
    value = round(math.fsum(term.value * len(found) for term, found in matches), 9)

    doubts = []
    weak: set[int] = set()
    for term, found in matches:
        if not term.stand_in and term.compounds > FEW_COMPOUNDS:
            continue
        name = f"{term.rule.id} ({term.label})"
        if atoms := _stand_ins(facts, term, found):
            doubts.append(f"{name} is a stand-in at {structure.name_atoms(atoms)}")
        if term.compounds <= FEW_COMPOUNDS:
            doubts.append(f"{name} was fitted on only {term.compounds:g} compounds")
            atoms = {i for occurrence in found for i in occurrence}
        weak |= atoms
    low, high = _RANGE[bool(facts.aromatic_rings)]
    if not low <= value <= high:
        doubts.append(f"the value is outside the paper's range, {low} to {high}")

    notes = []
    if unstated := {i for bond in unstated_double_bonds(facts) for i in bond}:
        notes.append(f"unstated geometry at {structure.name_atoms(unstated)} counts as E")
    own = [(term, found) for term, found in matches if not term.published]
    if own:
        notes.append(f"uses your own {', '.join(term.rule.id for term, _ in own)}")
    variance = calibrated_variance("havelec", error_terms(structure, matches, facts))
    variance += sum((term.sd * len(found)) ** 2 for term, found in own)
    summands = [(t.rule.id, t.label, t.value, t.is_group, found) for t, found in matches]
    return Prediction(
        value,
        round(math.sqrt(variance), 9),
        "havelec",
        structure,
        partial(_contributions, structure, summands),
        in_domain=not doubts,
        warnings=(*structure.warnings, *doubts, *notes),
        unfamiliar_atoms=structure.caller_atoms(sorted(weak)),
        _group=partial(_groups, structure, summands),
    )


def match_terms(structure: Structure, rules: RuleSet, facts: Facts) -> Matches:
    """The occurrences of every term, or an error that names the atoms in no group."""
    graph = facts.graph
    masks = rules.sieve.atom_masks(graph)
    free = set(range(len(masks)))
    absent = taken = ~reduce(or_, masks)
    matches = []
    possible = [row for row in rules.screened if not row[1] & absent]
    for term, _, owned, decided in possible:
        if not term.is_group and free:
            break
        if term.is_group and (owned & taken or not free):
            continue
        found: list[Atoms]
        if decided:
            found = [(atom,) for atom in free if masks[atom] & owned == owned]
            free.difference_update(*found)
        else:
            rule = term.rule
            found = rule.pattern.find(graph) if rule.pattern else COUNTERS[rule.counter](facts)
            found = _take_atoms(found, free) if found and term.is_group else found
        if found and term.is_group:
            taken = ~reduce(or_, map(masks.__getitem__, free), 0)
        if found:
            matches.append((term, found))
    if free:
        raise NotApplicableError(
            f"havelec has no group for {structure.name_atoms(free)}",
            structure.caller_atoms(sorted(free)),
        )
    return matches


def error_terms(structure: Structure, matches: Matches, facts: Facts) -> dict[str, float]:
    """What makes this model err: size, polar groups that interact, and weak contributions."""
    atoms = structure.mol.GetNumAtoms()
    polar = len(facts.graph.meeting[_POLAR])
    groups = sum(len(found) for term, found in matches if term.is_group)
    polar_groups = max(polar - (atoms - groups) // 2, 0)
    return {
        "constant": 1,
        "atoms²": atoms**2,
        "polar groups²": max(polar_groups - 1, 0) ** 2,
        "halogens²": len(facts.graph.meeting[_HALOGEN]) ** 2,
        "rings²": len(facts.rings) ** 2,
        "stand-ins": sum(len(_stand_ins(facts, *match)) for match in matches if match[0].stand_in),
        "published variance": sum(
            (term.sd * len(found)) ** 2 for term, found in matches if term.published
        ),
    }


def _take_atoms(found: list[Atoms], free: set[int]) -> list[Atoms]:
    found = list(filter(free.issuperset, found))
    wanted = list(chain.from_iterable(found))
    if len(set(wanted)) < len(wanted):
        # Choosing between overlapping matches would depend on atom order, so neither is taken.
        claims = Counter(wanted)
        found = [atoms for atoms in found if all(claims[i] == 1 for i in atoms)]
    free.difference_update(*found)
    return found


def _stand_ins(facts: Facts, term: Term, found: list[Atoms]) -> set[int]:
    if not term.stand_in:
        return set()
    if term not in facts.stand_ins:
        flagged = set().union(*term.stand_in.find(facts.graph))
        facts.stand_ins[term] = flagged.intersection(chain.from_iterable(found))
    return facts.stand_ins[term]


def _contributions(structure: Structure, terms: list[Summand]) -> list[Contribution]:
    return [
        Contribution(
            id, label, len(found), value, tuple(sorted(map(structure.caller_atoms, found)))
        )
        for id, label, value, *_, found in sorted(terms, key=lambda t: (t[0][0], len(t[0]), t[0]))
    ]


def _groups(structure: Structure, terms: list[Summand]) -> list[Group]:
    """The paper's terms are a chemist's groups already."""
    kinds: dict[str, Kind] = {
        id: "part" if is_group else "ortho" if id in _ORTHO else "other"
        for id, _, _, is_group, _ in terms
    }
    return [Group(**vars(term), kind=kinds[term.id]) for term in _contributions(structure, terms)]
