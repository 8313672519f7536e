"""Draw with matplotlib from any thread, and leave its settings as they were."""

from __future__ import annotations

import io
import threading
from collections.abc import Callable
from typing import Any

from ..errors import import_extra

# Text stays text, even with a $ in it, and the same picture is the same bytes.
_SETTINGS = {"svg.fonttype": "none", "svg.hashsalt": "l16chem", "text.parse_math": False}
_UNDATED = {"svg": {"Date": None, "Creator": "l16chem"}, "pdf": {"CreationDate": None}}
_ONE_AT_A_TIME = threading.RLock()  # matplotlib's settings and fonts are shared by all threads


def render(draw: Callable[[Any], object], kind: str, dpi: int = 150) -> bytes:
    """The picture that `draw` makes on an empty `Figure`, as "svg", "png" or "pdf"."""
    with _ONE_AT_A_TIME:
        settings = import_extra("matplotlib", "plot").rcParams
        # rc_context would also undo whatever else the caller's other threads set meanwhile.
        before = {name: settings[name] for name in _SETTINGS}
        settings.update(_SETTINGS)
        try:
            figure = import_extra("matplotlib.figure", "plot").Figure(facecolor="white")
            draw(figure)
            picture = io.BytesIO()
            figure.savefig(picture, format=kind, dpi=dpi, metadata=_UNDATED.get(kind))
        finally:
            settings.update(before)
    return picture.getvalue()
