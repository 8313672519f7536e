"""`serve`."""

from __future__ import annotations

import signal

import click

from ..web.server import serve_page


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8016,
    show_default=True,
    help="0 takes any free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def serve(port: int, no_browser: bool) -> None:
    """Open a page in your browser for compounds, lists, solvents and GC.

    It runs on this computer, and no structure leaves it. It needs the extra `web`.
    """
    # Leave as by Ctrl-C, so that uploaded files are removed.
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        serve_page(port, not no_browser, _announce)
    finally:
        signal.signal(signal.SIGTERM, previous)


def _announce(address: str) -> None:
    click.echo(f"l16chem is at {address} until you press Ctrl-C.", err=True)
