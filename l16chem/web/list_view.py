"""A list, pasted or uploaded. Its result is the report, and any other format on request."""

from __future__ import annotations

from pathlib import PurePosixPath

from flask import Blueprint, Response, current_app, render_template, request, send_file

from ..batch.request import make_request
from ..formats.sources import INPUT_FORMATS, format_of
from ..partition.requested import is_saved_system
from ..phases.named import split_list
from ..predict.options import make_options
from ..properties.selection import PROPERTIES, check_properties
from . import form
from .jobs import Job
from .shown import as_command, as_python
from .topics import TOPICS

blueprint = Blueprint("list", __name__)
_PATIENCE = 0.4  # seconds for which a question about a job waits for it to end
_PASTED = "list.txt"  # what the command that is shown calls a pasted list
_HOLDS_NAMES = {"names": True, "structures": False}


@blueprint.app_template_global()
def property_titles() -> dict[str, dict[str, str]]:
    """By topic. log L16 is always there, and the published equations are left to Python."""
    offered = {name: entry for name, entry in PROPERTIES.items() if not entry.published}
    return {
        topic: {name: offered[name].title for name in names if name in offered and name != "L"}
        for topic, names in TOPICS.items()
    }


@blueprint.post("/list")
def start() -> str:
    phases, celsius = _phases(), form.number("temperature")
    keywords = form.filled(
        properties=[_at(name, celsius) for name in request.form.getlist("properties")],
        phases=phases,
        temperature=celsius if phases else None,
        ph=form.number("ph"),
        units=form.text("units"),
    )
    form.call(make_request, make_options(), **keywords)
    keywords |= form.filled(column=form.text("column"), sheet=form.text("sheet"))
    if form.text("holds") in _HOLDS_NAMES:
        keywords["names"] = _HOLDS_NAMES[form.text("holds")]
    if (upload := request.files.get("file")) and upload.filename:
        name, content = PurePosixPath(upload.filename).name, upload.read()
    else:
        name, content = _PASTED, request.form.get("pasted", "").encode()
    # Of the user's file name, no more than one of our own formats goes into a path.
    suffix = f".{format_of(name)}" if format_of(name) in INPUT_FORMATS else ""
    return progress(current_app.config["JOBS"].start(content, suffix, name, keywords).id)


@blueprint.post("/list/<id>")
def progress(id: str) -> str:
    job = _job(id)
    if not job.ended.wait(_PATIENCE):
        return render_template("list_progress.html", job=job)
    if job.error:
        raise form.FieldError("pasted" if job.name == _PASTED else "file", job.error)
    keywords = form.filled(**job.keywords)
    return render_template(
        "list_result.html",
        job=job,
        commands=[as_command(["annotate", job.name, "-o", "report.html"], keywords)],
        python=[as_python("annotate_file", [job.name, "report.html"], keywords)],
    )


@blueprint.post("/list/<id>/cancel")
def cancel(id: str) -> str:
    _job(id).cancelled.set()
    return ""


@blueprint.get("/list/<id>/report")
def report(id: str) -> Response:
    return send_file(_job(id).output("html"))


@blueprint.get("/list/<id>/<any(csv, xlsx, sdf, html):kind>")
def download(id: str, kind: str) -> Response:
    return send_file(_job(id).output(kind), as_attachment=True, download_name=f"l16chem.{kind}")


def _job(id: str) -> Job:
    job: Job = current_app.config["JOBS"].find(id)
    return job


def _at(name: str, celsius: float | None) -> str:
    """The page has one temperature, which acts on every property that can follow it."""
    if celsius is None or name not in PROPERTIES or PROPERTIES[name].temperature != "any":
        return name
    with form.blaming("temperature"):
        return check_properties(f"{name}@{celsius}")[0]


def _phases() -> str:
    phases = form.text("phases")
    if any(map(is_saved_system, [phases, *split_list(phases)])):
        raise form.FieldError("phases", "a saved system can be used only on the command line")
    return phases
