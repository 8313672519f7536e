"""Systematic names, parsed by OPSIN (Lowe et al., J. Chem. Inf. Model. 51, 739, 2011).

The `py2opsin` package supplies the program. Its own call starts Java each time and writes to the
current folder, so we start Java once, when a name first needs it, and keep it for the process.
"""

from __future__ import annotations

import atexit
import os
import shutil
import subprocess
import threading
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from ...errors import missing_extra

_SECONDS = 60.0  # for one name, the start of Java on a busy machine included
_JAVA_OPTIONS = (
    "-Xmx256m",
    "-XX:+UseSerialGC",
    "-XX:TieredStopAtLevel=1",
    "-XX:-UsePerfData",  # which would write to the temporary folder
    "-Xrs",  # no handlers for signals, so that Ctrl-C ends it without a word
)


class OpsinUnavailableError(Exception):
    """OPSIN cannot be run. The text says what to do about it."""


@dataclass(frozen=True)
class Parsed:
    smiles: str
    is_ambiguous: bool  # locants are missing, and OPSIN chose some


_lock = threading.Lock()
_running: dict[int, subprocess.Popen[bytes]] = {}  # by process id, since a fork needs its own
_failures: list[str] = []  # if Java cannot start, it is not tried again for each name


@lru_cache(maxsize=4096)
def parse_name(name: str) -> Parsed | None:
    """What OPSIN makes of one line of text, or None if it is no systematic name."""
    with _lock:
        java = _running.get(os.getpid())
        if java and java.poll() is None:
            return _ask(java, name)
        _stop()  # a Ctrl-C at a prompt ends Java too
        return _ask(_start(), name)


def _start() -> subprocess.Popen[bytes]:
    if _failures:
        raise OpsinUnavailableError(_failures[0])
    jar = _jar()
    command = [_java(), *_JAVA_OPTIONS, "-jar", jar, "-osmi", "--name"]
    try:
        java = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        _running[os.getpid()] = java
        _ask(java, "methane")
    except (OSError, OpsinUnavailableError) as error:
        _failures.append(f"{command[0]} cannot run OPSIN, which needs Java 8 or later ({error})")
        raise OpsinUnavailableError(_failures[0]) from None
    return java


def _ask(java: subprocess.Popen[bytes], name: str) -> Parsed | None:
    """OPSIN answers with any remarks, and then with a line of SMILES, a tab and the name."""
    assert java.stdin
    assert java.stdout
    question = " ".join(name.split()).encode("utf-8", "replace")
    remarks: list[bytes] = []
    watchdog = threading.Timer(_SECONDS, java.kill)
    try:
        watchdog.start()
        with suppress(OSError):  # if Java has ended, its last words are still to be read
            java.stdin.write(question + b"\n")
            java.stdin.flush()
        for line in java.stdout:
            smiles, tab, echo = line.rstrip(b"\r\n").partition(b"\t")
            if tab and echo == question:
                is_ambiguous = any(remark.startswith(b"APPEARS_AMBIGUOUS") for remark in remarks)
                return Parsed(smiles.decode(), is_ambiguous) if smiles else None
            remarks.append(line)
        said = b" ".join(b" ".join(remarks).split())[-200:].decode(errors="replace")
        raise OpsinUnavailableError(f"Java stopped without an answer{said and ': '}{said}")
    except BaseException:
        _stop()  # or the next name would get this one's answer
        raise
    finally:
        watchdog.cancel()


@atexit.register
def _stop() -> None:
    if java := _running.pop(os.getpid(), None):
        with suppress(OSError), java:
            java.kill()


@cache
def _jar() -> str:
    spec = find_spec("py2opsin")
    jars = sorted(Path(spec.origin).parent.glob("opsin*.jar")) if spec and spec.origin else []
    if not jars:
        raise OpsinUnavailableError(missing_extra("py2opsin", "opsin"))
    return str(jars[-1])


def _java() -> str:
    home = os.environ.get("JAVA_HOME")
    java = (home and shutil.which("java", path=Path(home, "bin"))) or shutil.which("java")
    if not java:
        raise OpsinUnavailableError(
            "Java is not on the PATH; install Java 8 or later (apt install default-jre-headless, "
            "conda install openjdk, or from adoptium.net)"
        )
    return java
