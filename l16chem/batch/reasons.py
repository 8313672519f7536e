"""The warnings and errors of many records, gathered by their kind and template."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from string import Formatter

from ..errors import Notice, kind_of

_MOST_REASONS = 500  # bounds the memory, if each record should bring a plain text of its own
_OTHER = "other reasons"
_VARIOUS = "…"


@dataclass
class Reason:
    id: int
    first: str  # the message of its first record
    is_error: bool
    records: int = 0
    quantities: dict[str, None] = field(default_factory=dict)  # those that it is about
    varying: set[str] = field(default_factory=set)  # the data that differ between its records

    @property
    def text(self) -> str:
        """The first message, without what differs in the others."""
        if not isinstance(self.first, Notice) or not self.varying:
            return self.first
        return _Eliding(self.varying).vformat(self.first.template, (), self.first.data)


class _Eliding(Formatter):
    def __init__(self, varying: set[str]) -> None:
        self._varying = varying

    def parse(self, format_string: str) -> Iterable[tuple[str, str | None, str | None, str | None]]:  # type: ignore[override]
        for literal, name, spec, conversion in super().parse(format_string):
            if name and name.replace("[", ".").partition(".")[0] in self._varying:
                yield literal + _VARIOUS, None, None, None
            else:
                yield literal, name, spec, conversion


class Reasons:
    def __init__(self) -> None:
        self._reasons: dict[tuple[bool, str, str], Reason] = {}

    def add(self, messages: Iterable[tuple[Sequence[str], str]], is_error: bool) -> list[int]:
        """Count one record's messages, each with the quantities it is about. Returns their ids."""
        met = {}
        for quantities, message in messages:
            reason = self._reason(message, is_error)
            if isinstance(message, Notice) and isinstance(first := reason.first, Notice):
                reason.varying.update(
                    name for name, value in message.data.items() if value != first.data.get(name)
                )
            reason.quantities |= dict.fromkeys(quantities)
            met[reason.id] = reason
        for reason in met.values():
            reason.records += 1
        return list(met)

    def commonest(self, is_error: bool) -> list[Reason]:
        found = [reason for reason in self._reasons.values() if reason.is_error == is_error]
        return sorted(found, key=lambda reason: -reason.records)

    def _reason(self, message: str, is_error: bool) -> Reason:
        key = is_error, kind_of(message), getattr(message, "template", message)
        if key not in self._reasons and len(self._reasons) >= _MOST_REASONS:
            key, message = (is_error, kind_of(_OTHER), _OTHER), _OTHER
        return self._reasons.setdefault(key, Reason(len(self._reasons), message, is_error))
