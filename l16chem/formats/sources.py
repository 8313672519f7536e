"""Open a file of any supported format as a stream of records."""

from __future__ import annotations

import codecs
import re
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import IO

from ..base.encodings import unicode_encoding
from ..base.tables import PathLike
from ..errors import L16Error, Notice
from .delimited import read_delimited
from .evidence import holds_structures, is_structure
from .layout import IsHeading
from .msp import read_msp
from .name_lists import with_structures
from .records import Reading, Record, Source
from .sdf import read_sdf
from .sdf_split import split_lines, split_stream
from .smiles import read_smiles
from .text import guess_encoding, is_stdio, open_bytes, read_lines

_TEXT_FORMATS = ("sdf", "smi", "csv", "tsv", "msp")
INPUT_FORMATS = (*_TEXT_FORMATS, "xlsx", "parquet")
OUTPUT_FORMATS = (*INPUT_FORMATS, "html")
_ALIASES = {
    **dict.fromkeys(("sd", "mol", "mdl"), "sdf"),
    **dict.fromkeys(("smiles", "cxsmiles", "cxsmi", "ism", "can", "inchi"), "smi"),
    **dict.fromkeys(("mspec", "msl"), "msp"),
    "tab": "tsv",
    "xlsm": "xlsx",
    "pq": "parquet",
    "htm": "html",
}


def format_of(path: PathLike) -> str:
    """The format that a file's name states, if any."""
    suffix = Path(Path(path).name.lower().removesuffix(".gz")).suffix[1:]
    return _ALIASES.get(suffix, suffix)


@contextmanager
def open_source(path: PathLike, reading: Reading, is_heading: IsHeading = None) -> Iterator[Source]:
    """`is_heading` knows the column names that mark the header of a table of measurements."""
    if reading.format not in (None, *INPUT_FORMATS):
        raise L16Error(
            Notice(
                "argument",
                "the input format must be one of {formats}",
                formats=", ".join(INPUT_FORMATS),
            )
        )
    try:
        "".encode(reading.encoding or "utf-8")
    except LookupError:
        raise L16Error(
            Notice(
                "argument",
                "there is no text encoding named {encoding!r}",
                encoding=reading.encoding,
            )
        ) from None
    with ExitStack() as stack:
        with _naming(path):
            source = _open(path, reading, is_heading, stack)
        source.records = _named_errors(source.records, path)
        yield with_structures(source, reading.names) if reading.names else source


def require_structures(source: Source, path: PathLike) -> None:
    if source.columns and source.structure_column is None:
        raise L16Error(
            Notice(
                "no_column",
                "no column of {path} surely holds structures (SMILES, InChI or mol blocks); its"
                " first row is {header!r}. Name the column with --column, or give --names for "
                "names or CAS numbers",
                path=_shown(path),
                header=", ".join(source.columns)[:200],
            )
        )


def _shown(path: PathLike) -> PathLike:
    return "standard input" if is_stdio(path) else path


@contextmanager
def _naming(path: PathLike) -> Iterator[None]:
    try:
        yield
    except (L16Error, OSError, EOFError, zlib.error, UnicodeError) as error:
        cause = getattr(error, "strerror", None) or error
        if isinstance(error, EOFError | zlib.error):
            cause = "the compressed data is cut off or damaged"
        kind = error.kind if isinstance(error, L16Error) else "other"
        notice = Notice(
            kind if kind != "other" else "unreadable_file",
            "cannot read {path}: {cause}",
            path=str(_shown(path)),
            cause=str(cause),
        )
        raise L16Error(notice) from None


def _named_errors(records: Iterator[Record], path: PathLike) -> Iterator[Record]:
    with _naming(path):
        yield from records


def _open(path: PathLike, reading: Reading, is_heading: IsHeading, stack: ExitStack) -> Source:
    stream, head = open_bytes(path, stack)
    if not head.strip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n"):
        raise L16Error(Notice("empty", "it is empty"))
    stated = format_of(path)
    kind = reading.format or _sniff(head, stated, bool(is_heading) or bool(reading.names))
    if kind == "xlsx":
        from .workbook import read_workbook

        return read_workbook(_seekable(stream, stack), reading, is_heading, stack)
    if kind == "parquet":
        from .parquet import read_parquet

        return read_parquet(_seekable(stream, stack), reading, is_heading)
    if kind == "sdf":
        if reading.names:
            raise L16Error(
                Notice("argument", "it holds structures, and names are looked up only from a table")
            )
        return Source("sdf", _read_sdf(stream, head, reading.encoding))
    if kind == "msp":
        return Source("msp", _read_msp(stream, head, reading))
    encoding = reading.encoding or guess_encoding(path, head)
    lines = read_lines(stream, encoding)
    if reading.encoding:
        lines = (line.removeprefix("\ufeff") if not i else line for i, line in enumerate(lines))
    if kind == "smi" and not reading.names:
        source = read_smiles(lines, reading, is_guess="smi" not in (reading.format, stated))
    else:
        source = read_delimited("tsv" if kind == "smi" else kind, lines, reading, is_heading)
        source.is_verbatim = len(source.columns) > 1 or (reading.format or stated) in ("csv", "tsv")
    if not reading.encoding and not encoding.startswith("utf"):
        template = "the text is not UTF-8 and is read as {encoding}; see --encoding"
        source.notes.append(Notice("encoding", template, encoding=encoding))
        source.left_out.add("encoding")
    return source


def _read_sdf(stream: IO[bytes], head: bytes, encoding: str | None) -> Iterator[Record]:
    marked = unicode_encoding(head)
    if marked and marked != "utf-8-sig":
        return read_sdf(split_lines(_as_utf8(stream, marked)), None)
    stream.read(len(codecs.BOM_UTF8) if marked else 0)
    return read_sdf(split_stream(stream), encoding)


def _read_msp(stream: IO[bytes], head: bytes, reading: Reading) -> Iterator[Record]:
    marked = unicode_encoding(head)
    if marked and marked != "utf-8-sig":
        return read_msp(_as_utf8(stream, marked), replace(reading, encoding=None))
    return read_msp(read_lines(stream, "latin-1"), reading)


def _as_utf8(stream: IO[bytes], encoding: str) -> Iterator[str]:
    """UTF-16 is rewritten as UTF-8, which other programs expect, with one character per byte."""
    return (type(line)(line.encode().decode("latin-1")) for line in read_lines(stream, encoding))


def _sniff(head: bytes, stated: str, is_table: bool) -> str:
    """Binary formats are known by their content; for text, the name decides where it can."""
    if head.startswith(b"PK\x03\x04"):
        return "xlsx"
    if head.startswith(b"PAR1"):
        return "parquet"
    if head.startswith(b"\xd0\xcf\x11\xe0"):
        raise L16Error(
            Notice(
                "unreadable_file", "it is an old or encrypted Excel file; save it as .xlsx or CSV"
            )
        )
    text = head.decode(unicode_encoding(head) or "latin-1", "replace")
    if stated not in _TEXT_FORMATS and "\x00" in text:
        raise L16Error(
            Notice(
                "unreadable_file",
                "it is not one of the formats {formats}",
                formats=", ".join(INPUT_FORMATS),
            )
        )
    if stated in INPUT_FORMATS:
        return stated
    if re.search(r"[\r\n]num[ _]?peaks ?:", text, re.IGNORECASE) and "M  END" not in text:
        return "msp"
    if block := re.search(r"[\r\n](M  END|\$\$\$\$)|V[23]000\s*[\r\n]", text):
        is_quoted = re.search(r'M  END\s*"', text) and '"' in text[: block.start()]
        return "csv" if is_quoted else "sdf"
    lines = [line for line in text.splitlines()[:20] if line.strip() and not line.startswith("#")]
    first_words = [line.split()[0] for line in lines if not line.startswith("InChI=")]
    if is_table or 2 * sum(bool(re.search(r'[,;"]', word)) for word in first_words) >= len(lines):
        return "csv"
    if all("\t" in line for line in lines[-3:]):
        # A table's column needs evidence, which a short list such as CO and C cannot give.
        is_short_list = all(map(is_structure, first_words)) and not holds_structures(first_words)
        return "smi" if first_words and is_short_list else "tsv"
    names_columns = "smiles" in lines[0].lower() and all(re.search("[,;]", line) for line in lines)
    return "csv" if names_columns else "smi"


def _seekable(stream: IO[bytes], stack: ExitStack) -> IO[bytes]:
    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    copy.seek(0)
    return copy
