"""The warnings and errors of many records, with like ones gathered."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

# What differs between two messages of one kind.
_PARTICULARS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"(?<![\w′])'.*?'(?![\w'])|\".*?\"", "…"),
        (r"\batoms? \d+ \(\S+?\)(, \d+ \(\S+?\))*( and \d+ more)?", "some atoms"),
        (r"^(removed) .*", r"\1 a counter-ion or solvent"),
        (r"(a synonym of) .*;", r"\1 …;"),
        (r"^(the sd is above) .*", r"\1 the limit"),
        (r"\b(is|are) (not a SMILES|ambiguous)\b.*", r"\1 \2"),
        (r"^\S+(?= is not a CAS number)", "…"),
        (r"^[ESABVL]( = \S+)? is outside .*", "a descriptor is outside the equation's range"),
        (r"^\w+ \(.*\)(?= (is a stand-in|was fitted))", "a group"),
        (r"(?<![\w.])[-−]?\d+([.,]\d+)*(e[-+]?\d+)?(?!\w)", "…"),
    )
]
_PREFIX = re.compile(r"(\w+(?:, \w+)*): (.*)", re.DOTALL)
_BETWEEN = re.compile("; (?!check )")  # advice belongs to the warning before it
_MOST_KINDS = 500  # bounds the memory, if a file should bring a new one in each record


@dataclass
class Reason:
    """`text` is the message itself for as long as all its records have the same."""

    id: int
    text: str
    is_error: bool
    records: int = 0
    quantities: dict[str, None] = field(default_factory=dict)


class Reasons:
    def __init__(self) -> None:
        self._kinds: dict[tuple[bool, str], Reason] = {}

    def add(self, messages: list[tuple[list[str], str]], is_error: bool) -> list[int]:
        """Count one record's messages, each with the quantities it is about. Returns their ids."""
        met = {}
        for quantities, text in messages:
            kind = text
            for pattern, replacement in _PARTICULARS:
                kind = pattern.sub(replacement, kind)
            if len(self._kinds) >= _MOST_KINDS and (is_error, kind) not in self._kinds:
                kind = text = "other reasons"
            new = Reason(len(self._kinds), text, is_error)
            reason = self._kinds.setdefault((is_error, kind), new)
            if reason.text != text:
                reason.text = kind
            reason.quantities |= dict.fromkeys(quantities)
            met[reason.id] = reason
        for reason in met.values():
            reason.records += 1
        return list(met)

    def commonest(self, is_error: bool) -> list[Reason]:
        found = [reason for reason in self._kinds.values() if reason.is_error == is_error]
        return sorted(found, key=lambda reason: -reason.records)


def split_warnings(text: str, known: set[str]) -> list[tuple[list[str], str]]:
    """Each warning of a row, after those of the `known` quantities that it alone concerns."""
    messages = []
    for message in filter(None, _BETWEEN.split(text)):
        match = _PREFIX.fullmatch(message)
        if match and known.issuperset(names := match[1].split(", ")):
            messages.append((names, match[2]))
        else:
            messages.append(([], message))
    return messages
