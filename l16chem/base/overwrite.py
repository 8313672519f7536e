"""No output takes the place of an input."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterable

from ..errors import L16Error, Notice
from .atomic import descriptor_of
from .tables import PathLike

_STDIN, _STDOUT = 0, 1


def refuse_overwrite(source: PathLike, destination: PathLike, loss: str = "content") -> None:
    """Under any name: a link, another spelling, or a stream that the shell has redirected."""
    first, second = _status(source, _STDIN), _status(destination, _STDOUT)
    if first and second and os.path.samestat(first, second):
        name = "standard input" if source == "-" else source
        template = "writing over {path} would lose its {loss}; choose another output"
        raise L16Error(Notice("overwrite", template, path=str(name), loss=loss))


def refuse_overwriting(arguments: Iterable[object], destination: PathLike) -> None:
    """For arguments of any kind, of which some may be paths, or lists of them."""
    for argument in arguments:
        if isinstance(argument, list | tuple | set | frozenset):
            refuse_overwriting(argument, destination)
        elif isinstance(argument, str):
            for text in (argument, *map(str.strip, argument.split(","))):
                refuse_overwrite(text, destination)
        elif isinstance(argument, os.PathLike):
            refuse_overwrite(argument, destination)


def _status(path: PathLike, dash: int) -> os.stat_result | None:
    """Of a regular file only: a terminal is rightly both input and output."""
    try:
        descriptor = descriptor_of(path, dash)
        status = os.stat(path if descriptor is None else descriptor)  # noqa: PTH116
    except (OSError, ValueError):
        return None
    return status if stat.S_ISREG(status.st_mode) else None
