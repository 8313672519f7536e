"""Annotate a file as a stream: one record out for each record in, in order."""

from __future__ import annotations

from collections import deque
from collections.abc import Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from operator import itemgetter

from ..base.atomic import is_stream, open_output
from ..base.overwrite import refuse_overwrite, refuse_overwriting
from ..base.parallel import map_chunks
from ..base.tables import PathLike
from ..errors import L16Error, StructureError
from ..formats.records import CUT_SHORT, Reading, Record, Source
from ..formats.sources import OUTPUT_FORMATS, format_of, open_source, require_structures
from ..measurements.measured import TableLike
from ..partition.requested import PhasesLike
from ..predict.items import predict_items
from ..predict.options import ModelLike, make_options
from ..results.prediction import Prediction
from .convert import convert
from .figures import NO_FIGURE, Figure, make_figure
from .report import write_report
from .request import Request, make_request
from .rows import Result, predict_rows
from .spread import ERROR, WARNINGS, with_warnings
from .tabular import Annotated
from .writers import write

Task = tuple[str, str, int]  # a structure, the reader's error, and the size of its record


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
    properties: Iterable[str] = (),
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
    progress: bool = False,
    phases: PhasesLike = (),
    temperature: float | None = None,
    names: bool = False,
) -> Summary:
    """Copy a file of structures, adding log L16 and any `properties` to each record.

    "-" is standard input or output. `phases`, `temperature` and the arguments up to `scheduler` are
    those of `predict_many`; the next ones override what is otherwise guessed. `column` is a name,
    or a number from 1. With `names` it holds names or CAS numbers, and `found_smiles` shows what
    they were taken for.
    """
    phases = list(phases) if isinstance(phases, Iterator) else phases  # it is read twice
    refuse_overwriting([model, measured, patterns, phases], destination)
    if is_stream(destination):  # the output would be read back, without end
        refuse_overwrite(source, destination)
    options = make_options(method, strict, model, measured, patterns)
    request = make_request(options, properties, phases, temperature)
    name = None if column is None else str(column)
    reading = Reading(input_format, name, delimiter, encoding, header, skip_rows, sheet, names)
    kind = output_format or ("" if is_stream(destination) else format_of(destination) or "?")
    kind = {"txt": "tsv"}.get(kind, kind)
    if kind not in ("", *OUTPUT_FORMATS):
        raise L16Error(
            f"cannot tell the format of {destination}; end its name in one of "
            f"{', '.join(OUTPUT_FORMATS)}, or give --output-format"
        )
    tally = _Tally()
    # The input is closed before the output takes its name, which may be the same.
    with open_output(destination) as stream, open_source(source, reading) as opened:
        require_structures(opened, source)
        kind = kind or (opened.format if opened.format in ("sdf", "smi", "tsv") else "csv")
        with closing(_annotate(opened, request, kind, jobs, scheduler)) as items:
            counted = tally.count(_shown(items) if progress else items)
            if kind == "html":
                write_report(stream, opened, counted, request, temperature)
            else:
                write(stream, kind, opened, counted, request.columns)
        if opened.left_out or kind != opened.format:
            refuse_overwrite(source, destination, " and ".join(sorted(opened.left_out)) or "format")
    return Summary(
        tally.predicted, tally.warned, tally.failed, tuple(opened.notes), tally.first_failure
    )


class _Tally:
    predicted = warned = failed = 0
    first_failure = ""

    def count(self, items: Iterable[Annotated]) -> Iterator[Annotated]:
        for item in items:
            if error := item.result[ERROR]:
                self.failed += 1
                self.first_failure = self.first_failure or f"{item.record.place}: {error}"
            else:
                self.predicted += 1
                self.warned += bool(item.result[WARNINGS])
            yield item


def _annotate(
    source: Source, request: Request, kind: str, jobs: int, scheduler: str | None
) -> Generator[Annotated, None, None]:
    waiting: deque[Record] = deque()  # only the structures travel to the workers

    def tasks() -> Iterator[Task]:
        for record in source.records:
            waiting.append(record)
            if record.error.endswith(CUT_SHORT):
                source.left_out.add("overlong records")
            size = sum([len(value) for _, value in record.fields if isinstance(value, str)])
            yield record.structure, record.error, size + len(record.structure)

    work = partial(_process, request=request, from_sdf=source.format == "sdf", kind=kind)
    with closing(map_chunks(work, tasks(), jobs, scheduler, itemgetter(2))) as results:
        for row, converted, figure in results:
            record = waiting.popleft()
            if record.warnings:
                row = with_warnings(row, record.warnings)
            yield Annotated(record, row, converted, figure)


def _process(
    tasks: Sequence[Task], request: Request, from_sdf: bool, kind: str
) -> list[tuple[Result, str, Figure]]:
    # A block of an SDF may end its lines in CR alone.
    texts = [
        text.replace("\r", "\n") if from_sdf and "\n" not in text else text for text, *_ in tasks
    ]
    errors = [error for _, error, _ in tasks]
    items: list[object] = [StructureError(e) if e else t for t, e in zip(texts, errors)]
    predictions = predict_items(items, request.options) if kind == "html" else []
    for place, prediction in enumerate(predictions):
        if isinstance(prediction, Prediction):  # so that it is standardised once
            items[place] = prediction._structure
    results = []
    for place, row in enumerate(predict_rows(items, request)):
        text = "" if errors[place] else texts[place]
        converted, picture = convert(text, from_sdf, kind, bool(row[ERROR]))
        figure = make_figure(picture, predictions[place]) if predictions else NO_FIGURE
        results.append((row, converted, figure))
    return results


def _shown(items: Iterable[Annotated]) -> Iterable[Annotated]:
    from tqdm import tqdm

    return tqdm(items, unit=" records", leave=False)
