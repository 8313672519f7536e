"""Read the fields of the request's form, and tie each error to the field that caused it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from flask import request

from ..base.threads import quiet_rdkit
from ..chem.names import Found, look_up
from ..chem.structure.parse import parse_text
from ..errors import L16Error, Notice, StructureError

T = TypeVar("T")

MOST_LINES = 200
_DECIMAL_COMMA = re.compile(r",(?!\d{3}$)")  # 1,000 could mean two things
_LIKE_SMILES = re.compile(r"(Cl|Br|[BCNOPSFIbcnops\d()=#.+/\\%@*-]|\[[^\]]+\])+|InChI=.*")


class FieldError(L16Error):
    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


@contextmanager
def blaming(field: str, place: str = "") -> Iterator[None]:
    try:
        yield
    except FieldError:
        raise
    except L16Error as error:
        raise FieldError(field, f"{place}{error}") from None


def call(function: Callable[..., T], *arguments: Any, **fields: Any) -> T:
    """Call with keywords that are named as their fields, and blame the one that is at fault.

    That is the last one without which the error goes away, so a field follows those it needs.
    """
    try:
        return function(*arguments, **fields)
    except L16Error as error:
        while fields:
            field, _ = fields.popitem()
            try:
                function(*arguments, **fields)
            except L16Error as again:
                if again.args == error.args:
                    continue
            raise FieldError(field, str(error)) from None
        raise


def filled(**fields: Any) -> dict[str, Any]:
    """An empty field leaves the library's default."""
    return {
        name: value
        for name, value in fields.items()
        if value is not None and value is not False and value not in ("", [])
    }


def text(field: str) -> str:
    return request.form.get(field, "").strip()


def ticked(field: str) -> bool:
    return field in request.form


def number(field: str) -> float | None:
    if not (typed := text(field)):
        return None
    try:
        value = float(_DECIMAL_COMMA.sub(".", typed.replace("−", "-")))
    except ValueError:
        raise FieldError(field, f"{typed!r} is not a number") from None
    return int(value) if value.is_integer() else value


def compound(field: str) -> Found:
    with blaming(field):
        return _understand(text(field))


def compounds(field: str) -> dict[str, Found]:
    """One to a line, by what was typed."""
    lines = [line.strip() for line in request.form.get(field, "").splitlines()]
    if not 0 < sum(map(bool, lines)) <= MOST_LINES:
        raise FieldError(field, f"give 1 to {MOST_LINES} compounds, one to a line")
    found = {}
    for place, line in enumerate(lines, 1):
        if line:
            with blaming(field, f"line {place}: "):
                found[line] = _understand(line)
    return found


def _understand(typed: str) -> Found:
    """A structure if the text can be read as one, and otherwise a name or a CAS number."""
    if not typed:
        raise StructureError("give a name, a CAS number or a SMILES")
    try:
        with quiet_rdkit:
            parse_text(typed)
    except StructureError as as_structure:
        try:
            return look_up(typed)
        except StructureError:
            if _LIKE_SMILES.fullmatch(typed) and not typed.isalpha() and not typed[0].isdigit():
                raise as_structure from None
            raise
    if typed.isalpha() and typed.isupper():  # BBP and CO are both
        with suppress(L16Error):
            template = "{text} was read as a SMILES; as a name it stands for {smiles}"
            other = look_up(typed).smiles
            return Found(typed, (Notice("smiles_or_name", template, text=typed, smiles=other),))
    return Found(typed)
