"""Serve the page to this machine alone."""

from __future__ import annotations

import logging
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from ..errors import L16Error, import_extra

LOOPBACK = "127.0.0.1"
_THREADS = 8


def serve_page(port: int, open_browser: bool, announce: Callable[[str], None]) -> None:
    """Until Ctrl-C. Port 0 is any free one, and `announce` is told the address."""
    waitress = import_extra("waitress", "web")
    import_extra("flask", "web")
    from .app import create_app
    from .jobs import Jobs

    logging.getLogger("waitress.queue").setLevel(logging.ERROR)  # a waiting request is no fault
    with (
        tempfile.TemporaryDirectory(prefix="l16chem-", ignore_cleanup_errors=True) as folder,
        closing(Jobs(Path(folder))) as jobs,
    ):
        app = create_app(jobs)
        try:
            server = waitress.create_server(
                app,
                host=LOOPBACK,
                port=port,
                threads=_THREADS,
                # Waitress stores a body before the app can refuse it, and by default up to 1 GB.
                max_request_body_size=2 * app.config["MAX_CONTENT_LENGTH"],
            )
        except OSError as error:
            raise L16Error(
                f"cannot listen on port {port}: {error.strerror}. "
                "Choose another with --port, or --port 0 for any free one"
            ) from None
        address = f"http://{LOOPBACK}:{server.effective_port}/"
        announce(address)
        if open_browser:  # some browsers do not return until they are closed
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        server.run()
