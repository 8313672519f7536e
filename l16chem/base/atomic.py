"""Output that appears whole or not at all."""

from __future__ import annotations

import gzip
import os
import secrets
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from ..errors import L16Error
from .tables import PathLike


@contextmanager
def open_output(path: PathLike) -> Iterator[IO[bytes]]:
    """A file that takes the name `path` only once it is complete. "-" is standard output."""
    if os.fspath(path) == "-":
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
        return
    try:
        with _replacing(Path(path)) as stream:
            if Path(path).suffix.lower() == ".gz":
                with gzip.GzipFile("", "wb", 6, stream, mtime=0) as packed:
                    yield cast("IO[bytes]", packed)
            else:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise L16Error(f"cannot write {path}: {error.strerror or error}") from error


def write_text(path: PathLike, text: str) -> None:
    with open_output(path) as stream:
        stream.write(text.encode("utf-8", "replace"))


def refuse_overwrite(source: PathLike, destination: PathLike, loss: str = "content") -> None:
    paths = Path(source), Path(destination)
    if all(path.is_file() for path in paths) and paths[0].samefile(paths[1]):
        raise L16Error(f"writing over {source} would lose its {loss}; choose another output")


@contextmanager
def _replacing(path: Path) -> Iterator[IO[bytes]]:
    if path.exists() and not path.is_file():  # a device or a pipe must not be replaced
        with path.open("wb") as stream:
            yield stream
        return
    target = path.resolve()
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as stream:
            if target.exists():
                shutil.copymode(target, temporary)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        temporary.replace(target)
    finally:
        with suppress(OSError):
            temporary.unlink()
