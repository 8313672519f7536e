"""Annotate a file as a stream: one record out for each record in, in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from operator import attrgetter
from typing import NamedTuple, TypeAlias

from ..base.atomic import is_stream, open_output
from ..base.overwrite import refuse_overwrite, refuse_overwriting
from ..base.parallel import CHUNK, map_chunks
from ..base.tables import PathLike
from ..errors import L16Error, Notice, StructureError, kind_of
from ..formats.records import Reading, Record, Source
from ..formats.sources import OUTPUT_FORMATS, format_of, open_source, require_structures
from ..measurements.measured import TableLike
from ..partition.requested import PhasesLike
from ..predict.options import ModelLike, make_options
from ..properties.conversions import UnitsLike
from ..properties.selection import PropertiesLike
from .convert import convert
from .figures import NO_FIGURE, Figure, make_figures
from .report import write_report
from .request import Request, make_request
from .rows import NamedStructure, Result, predict_with_rows
from .spread import NamesLike, read_names
from .tabular import Annotated
from .writers import write_records

Progress: TypeAlias = "bool | Callable[[int], object]"

_KEPT_FORMATS = ("sdf", "smi", "tsv", "msp")  # on standard output, where the others become CSV
_WATCHED_CHUNK = 100  # records; even for a report, a caller then hears from us every second


class _Task(NamedTuple):
    """What a worker needs of a record."""

    text: str
    error: str
    name: str
    warnings: Sequence[str]
    size: int  # of the whole record, which waits in memory meanwhile


@dataclass(frozen=True)
class Summary:
    """`predicted` records got a value, `warned` of them with a warning, and `failed` got none.

    `notes` are the guesses made in reading the file.
    """

    predicted: int
    warned: int
    failed: int
    notes: tuple[str, ...] = ()
    first_failure: str = ""


def annotate_file(
    source: PathLike,
    destination: PathLike,
    method: str = "auto",
    properties: PropertiesLike = (),
    jobs: int = 1,
    *,
    strict: bool = False,
    model: ModelLike = None,
    measured: TableLike | None = None,
    patterns: PathLike | None = None,
    scheduler: str | None = None,
    input_format: str | None = None,
    output_format: str | None = None,
    column: str | int | None = None,
    delimiter: str | None = None,
    encoding: str | None = None,
    header: bool | None = None,
    skip_rows: int | None = None,
    sheet: str | None = None,
    progress: Progress = False,
    phases: PhasesLike = (),
    temperature: float | None = None,
    names: NamesLike = False,
    ph: float | None = None,
    units: UnitsLike = None,
    handbook: bool = False,
    derivatize: str | None = None,
    kinds: bool = False,
    fill_index: str | None = None,
) -> Summary:
    """Copy a file of structures, adding log L16 and any `properties` to each record.

    "-" is standard input or output. The arguments from `input_format` to `sheet` override what is
    otherwise guessed; `column` is a name, or a number from 1. `progress` is True for a progress
    bar, or a function that is called with the number of records done. If that raises an exception,
    the run stops and leaves no output. `fill_index`, such as "ri_5_phenyl", is also written into
    an MSP library's own index field where that is empty. The other arguments are those of
    `predict_many`.
    """
    phases = list(phases) if isinstance(phases, Iterator) else phases  # it is read twice
    refuse_overwriting([model, measured, patterns, phases, names], destination)
    if is_stream(destination):  # the output would be read back, without end
        refuse_overwrite(source, destination)
    options = make_options(method, strict, model, measured, patterns, handbook=handbook)
    request = make_request(
        options, properties, phases, temperature, ph, units, derivatize, kinds, fill_index
    )
    name = None if column is None else str(column)
    reading = Reading(
        input_format, name, delimiter, encoding, header, skip_rows, sheet, read_names(names)
    )
    kind = _output_kind(destination, output_format)
    count = _Count()
    # The input is closed before the output takes its name, which may be the same.
    with open_output(destination) as stream, open_source(source, reading) as opened:
        require_structures(opened, source)
        kind = kind or (opened.format if opened.format in _KEPT_FORMATS else "csv")
        if fill_index and kind != "msp":
            template = "fill_index is for an MSP library, and the output is {output}"
            raise L16Error(Notice("argument", template, output=kind))
        chunk = _WATCHED_CHUNK if callable(progress) else CHUNK
        with closing(_annotate(opened, request, kind, jobs, scheduler, chunk)) as items:
            write = write_report if kind == "html" else partial(write_records, kind=kind)
            write(stream, opened, count.passing(_watched(items, progress)), request)
        if opened.left_out or kind != opened.format:
            refuse_overwrite(source, destination, " and ".join(sorted(opened.left_out)) or "format")
    notes = (*opened.notes, *(options.measured.notes if options.measured else ()))
    return Summary(count.predicted, count.warned, count.failed, notes, count.first_failure)


def _output_kind(destination: PathLike, output_format: str | None) -> str:
    """Empty for a stream, whose format follows the input's."""
    kind = output_format or ("" if is_stream(destination) else format_of(destination) or "?")
    kind = {"txt": "tsv"}.get(kind, kind)
    if kind not in ("", *OUTPUT_FORMATS):
        template = (
            "cannot tell the format of {path}; end its name in one of {known}, "
            "or give --output-format"
        )
        known = ", ".join(OUTPUT_FORMATS)
        raise L16Error(Notice("unknown_format", template, path=str(destination), known=known))
    return kind


class _Count:
    predicted = warned = failed = 0
    first_failure = ""

    def passing(self, items: Iterable[Annotated]) -> Iterator[Annotated]:
        for item in items:
            if error := item.result.error:
                self.failed += 1
                self.first_failure = self.first_failure or Notice(
                    kind_of(error), "{place}: {cause}", place=item.record.place, cause=error
                )
            else:
                self.predicted += 1
                self.warned += bool(item.result.notices)
            yield item


def _annotate(
    source: Source, request: Request, kind: str, jobs: int, scheduler: str | None, chunk: int
) -> Generator[Annotated, None, None]:
    waiting: deque[Record] = deque()  # their fields do not travel to the workers

    def tasks() -> Iterator[_Task]:
        for record in source.records:
            waiting.append(record)
            if record.error and kind_of(record.error) == "overlong":
                source.left_out.add("overlong records")
            size = sum([len(value) for _, value in record.fields if isinstance(value, str)])
            text = record.structure
            yield _Task(text, record.error, record.name, record.warnings, size + len(text))

    work = partial(_process, request=request, from_sdf=source.format == "sdf", kind=kind)
    results = map_chunks(work, tasks(), jobs, scheduler, attrgetter("size"), largest_chunk=chunk)
    with closing(results):
        for result, converted, figure in results:
            yield Annotated(waiting.popleft(), result, converted, figure)


def _process(
    tasks: Sequence[_Task], request: Request, from_sdf: bool, kind: str
) -> list[tuple[Result, str, Figure]]:
    texts = ["" if task.error else task.text for task in tasks]
    if from_sdf:  # a block may end its lines in CR alone
        texts = [text if "\n" in text else text.replace("\r", "\n") for text in texts]
    items = [
        NamedStructure(StructureError(task.error) if task.error else text, task.name, task.warnings)
        for task, text in zip(tasks, texts)
    ]
    predictions, results = predict_with_rows(items, request)
    converted, pictures = zip(
        *(convert(text, from_sdf, kind, bool(result.error)) for text, result in zip(texts, results))
    )
    figures = [NO_FIGURE] * len(results)
    if kind == "html":
        figures = make_figures(pictures, predictions, bool(request.derivatize))
    return list(zip(results, converted, figures))


def _watched(items: Iterable[Annotated], progress: Progress) -> Iterator[Annotated]:
    if progress and not callable(progress):
        from tqdm import tqdm

        items = tqdm(items, unit=" records", leave=False)
    for done, item in enumerate(items, 1):
        if callable(progress):
            progress(done)
        yield item
