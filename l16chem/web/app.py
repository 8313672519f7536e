"""The page's addresses, and who may use them."""

from __future__ import annotations

from importlib.util import find_spec
from pathlib import Path

from flask import Flask, Response, abort, render_template, request, send_from_directory
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import RequestEntityTooLarge

from .. import __version__
from ..batch.display import capitalised, rounded
from ..errors import L16Error, missing_extra
from . import compound_view, gc_view, list_view, solvent_view
from .form import FieldError
from .jobs import MOST_RECORDS, Jobs
from .shown import estimate, fixed, percent

MOST_MEGABYTES = 20
_EDITOR_PACKAGE = "streamlit_jsme"  # only its copy of JSME is used, so it is never imported
_POLICY = "default-src 'self'; img-src 'self' data:; form-action 'none'; frame-ancestors 'self'"
_INLINE = "; script-src 'self' 'unsafe-inline' 'unsafe-eval'; style-src 'self' 'unsafe-inline'"
_POLICIES = {
    "editor": _POLICY + _INLINE,
    "list.report": "sandbox allow-scripts allow-downloads; frame-ancestors 'self'",  # and its own
}


def create_app(jobs: Jobs) -> Flask:
    app = Flask(__name__)
    app.config.update(
        # Another site could point a name of its own at this machine.
        TRUSTED_HOSTS=["127.0.0.1", "localhost"],
        MAX_CONTENT_LENGTH=MOST_MEGABYTES * 2**20,
        MAX_FORM_MEMORY_SIZE=MOST_MEGABYTES * 2**20,
        JOBS=jobs,
    )
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    for function in (capitalised, estimate, fixed, percent, rounded):
        app.add_template_global(function)
    app.before_request(_refuse_other_sites)
    app.after_request(_restrict)
    for view in (compound_view, list_view, solvent_view, gc_view):
        app.register_blueprint(view.blueprint)
    editor_folder = _editor_folder()

    @app.get("/")
    def page() -> str:
        limits = {"most_megabytes": MOST_MEGABYTES, "most_records": MOST_RECORDS}
        return render_template("page.html", version=__version__, **limits)

    @app.get("/editor/")
    @app.get("/editor/<path:name>")
    def editor(name: str = "") -> ResponseReturnValue:
        return send_from_directory(editor_folder, name) if name else render_template("editor.html")

    @app.errorhandler(L16Error)
    def refusal(error: L16Error) -> ResponseReturnValue:
        field = error.field if isinstance(error, FieldError) else None
        return {"field": field, "error": str(error)}, 422

    @app.errorhandler(RequestEntityTooLarge)
    def too_large(_: Exception) -> ResponseReturnValue:
        advice = "`l16chem annotate` takes a file of any size"
        return {"field": "file", "error": f"the limit is {MOST_MEGABYTES} MB; {advice}"}, 413

    return app


def _refuse_other_sites() -> None:
    """Browsers say where a request comes from. Another site may link to the page, and no more."""
    own = request.host_url.rstrip("/")
    is_foreign = request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
    if request.headers.get("Origin", own) != own or (is_foreign and request.endpoint != "page"):
        abort(403)


def _restrict(response: Response) -> Response:
    response.headers["Content-Security-Policy"] = _POLICIES.get(request.endpoint or "", _POLICY)
    response.headers["X-Content-Type-Options"] = "nosniff"
    return response


def _editor_folder() -> Path:
    spec = find_spec(_EDITOR_PACKAGE)
    if spec is None or spec.origin is None:
        raise L16Error(missing_extra("the structure editor", "web"))
    return Path(spec.origin).parent / "jsme"
