"""What holds for every command: Ctrl-C ends it cleanly, and no input is written over."""

from __future__ import annotations

import atexit
import math
import signal
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

_OUTPUTS = ("output", "plot")
_NOT_INPUTS = (*_OUTPUTS, "name", "title")
_CLEANING_SECONDS = 2


def sparing_inputs(command: str, callback: Callable[..., Any]) -> Callable[..., Any]:
    """The callback, refusing an output that is a file which any other argument names."""
    # annotate may replace its source, and sees for itself that the copy has lost nothing.
    exempt = _NOT_INPUTS + ("source",) * (command == "annotate")

    def guarded(**arguments: Any) -> Any:
        inputs = [value for name, value in arguments.items() if name not in exempt]
        for name in _OUTPUTS:
            if isinstance(arguments.get(name), str):
                from ..base.overwrite import refuse_overwriting  # most commands write no file
                from .names import NAME_TABLE

                name_table = click.get_current_context().meta.get(NAME_TABLE)
                refuse_overwriting([*inputs, name_table], arguments[name])
        return callback(**arguments)

    return guarded


@contextmanager
def one_interrupt() -> Iterator[None]:
    """A second Ctrl-C must not cut short the cleaning up after the first."""
    is_ours = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not is_ours or threading.current_thread() is not threading.main_thread():
        yield
        return
    last = -math.inf

    def interrupt(*_: object) -> None:
        nonlocal last
        if time.monotonic() - last > _CLEANING_SECONDS:
            last = time.monotonic()
            raise KeyboardInterrupt

    signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    except KeyboardInterrupt:
        last = time.monotonic()
        # As it ends, Python gives a handled signal back to the system, but not an ignored one.
        atexit.register(signal.signal, signal.SIGINT, signal.SIG_IGN)
        raise
    finally:
        if last == -math.inf:
            signal.signal(signal.SIGINT, signal.default_int_handler)
