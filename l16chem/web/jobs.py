"""Lists being annotated, each in a thread and a folder of its own."""

from __future__ import annotations

import logging
import secrets
import shutil
import threading
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path
from typing import Any

import l16chem

from ..errors import L16Error
from ..formats.evidence import is_structure
from ..formats.records import Reading
from ..formats.sources import open_source

MOST_RECORDS = 10_000  # a browser slows down on a larger report
MOST_JOBS = 10
_SAMPLE = 50  # records, from which to tell structures from names


class CancelledError(Exception):
    """Raised in the job's own thread."""


@dataclass
class Job:
    """`keywords` are those of `annotate_file`, and `name` is what the user calls the source."""

    source: Path
    name: str
    keywords: dict[str, Any]
    total: int = 0
    done: int = 0
    summary: l16chem.Summary | None = None
    error: str = ""
    cancelled: threading.Event = field(default_factory=threading.Event)
    ended: threading.Event = field(default_factory=threading.Event)

    @property
    def id(self) -> str:
        return self.source.parent.name

    def output(self, kind: str) -> Path:
        """The result in this format, written when it is first asked for."""
        if self.summary is None:
            raise L16Error("this list has no result")
        path = self.source.with_name(f"result.{kind}")
        if not path.exists():
            l16chem.annotate_file(self.source, path, **self.keywords)
        return path

    def run(self) -> None:
        try:
            if "names" not in self.keywords:
                self.keywords["names"] = self._holds_names()
            self._count()
            report = self.source.with_name("result.html")
            self.summary = l16chem.annotate_file(
                self.source, report, progress=self._advance, **self.keywords
            )
        except CancelledError:
            pass
        except (L16Error, OSError) as error:
            self.error = str(error).replace(str(self.source), self.name)
        except Exception:
            logging.getLogger(__name__).exception("annotating %r failed", self.name)
            self.error = "l16chem failed on this list; its terminal shows the cause"
        finally:
            self.ended.set()

    def _advance(self, done: int) -> None:
        if self.cancelled.is_set():
            raise CancelledError
        self.done = done

    def _reading(self, names: bool) -> Reading:
        given = self.keywords
        return Reading(column=given.get("column"), sheet=given.get("sheet"), names=names)

    def _holds_names(self) -> bool:
        """Whatever does not hold structures is taken for names."""
        try:
            with open_source(self.source, self._reading(False)) as source:
                if source.format != "smi" and "column" not in self.keywords:  # it has judged
                    return bool(source.columns) and source.structure_column is None
                texts = [record.structure for record in islice(source.records, _SAMPLE)]
        except L16Error as error:
            if error.kind != "no_column":
                raise
            return True
        return 2 * sum(map(is_structure, texts)) < sum(map(bool, texts))

    def _count(self) -> None:
        with open_source(self.source, self._reading(self.keywords["names"])) as source:
            for self.total, _ in enumerate(source.records, 1):
                self._advance(0)
                if self.total > MOST_RECORDS:
                    raise L16Error(
                        f"the page takes up to {MOST_RECORDS:,} records; "
                        "`l16chem annotate` takes any number"
                    )


class Jobs:
    """The latest jobs. Their ids cannot be guessed, so each is seen only by who started it."""

    def __init__(self, folder: Path) -> None:
        self._folder, self._lock = folder, threading.Lock()
        self._jobs: dict[str, Job] = {}

    def start(self, content: bytes, suffix: str, name: str, keywords: dict[str, Any]) -> Job:
        job = Job(self._folder / secrets.token_hex(16) / f"list{suffix}", name, keywords)
        job.source.parent.mkdir()
        job.source.write_bytes(content)
        with self._lock:
            self._jobs[job.id] = job
            if len(self._jobs) > MOST_JOBS:
                oldest = self._jobs.pop(next(iter(self._jobs)))
                oldest.cancelled.set()
                shutil.rmtree(oldest.source.parent, ignore_errors=True)
        threading.Thread(target=job.run, daemon=True).start()
        return job

    def find(self, id: str) -> Job:
        if (job := self._jobs.get(id)) is None:
            raise L16Error(f"only the latest {MOST_JOBS} lists are kept; run this one again")
        return job

    def close(self) -> None:
        """A thread that is still inside RDKit when Python ends can crash it."""
        jobs = list(self._jobs.values())
        for job in jobs:
            job.cancelled.set()
        for job in jobs:
            job.ended.wait(timeout=5)
