"""Signals, pipes and terminals."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc or uses signals")
COMMAND = [sys.executable, "-m", "l16chem"]


@pytest.fixture
def long_run(tmp_path):
    """`annotate` on two workers, caught in the middle, with an earlier output in its way."""
    (tmp_path / "in.smi").write_text("CCCCOc1ccccc1\n" * 500_000)
    (tmp_path / "out.csv").write_text("earlier")
    arguments = ["annotate", "in.smi", "-o", "out.csv", "-j", "2"]
    with subprocess.Popen(
        [*COMMAND, *arguments],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
    ) as run:
        while run.poll() is None and not any(
            path.stat().st_size for path in tmp_path.glob(".out*")
        ):
            time.sleep(0.05)
        yield run
        run.kill()
    assert (tmp_path / "out.csv").read_text() == "earlier"


@linux_only
@pytest.mark.parametrize("presses", [1, 2, 50])
def test_ctrl_c_is_clean(long_run, tmp_path, presses):
    for _ in range(presses):
        os.killpg(long_run.pid, signal.SIGINT)  # it exists until it has been waited for
        time.sleep(0.01)
    assert (long_run.communicate(timeout=60)[1], long_run.returncode) == ("Interrupted.\n", 130)
    assert not list(tmp_path.glob(".out*"))


@linux_only
@pytest.mark.parametrize("kill", [signal.SIGTERM, getattr(signal, "SIGKILL", None)])
def test_a_kill_harms_nothing_and_leaves_no_worker(long_run, kill):
    long_run.send_signal(kill)
    assert "Traceback" not in long_run.communicate(timeout=60)[1]  # which waits for the workers too


@linux_only
@pytest.mark.parametrize("output", ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1", "link"])
def test_a_redirected_log_is_appended_to(tmp_path, output):
    (tmp_path / "link").symlink_to("/dev/stdout")
    (tmp_path / "log").write_text("old\n")
    with (tmp_path / "log").open("a") as log:
        command = [*COMMAND, "annotate", "-", "-m", "havelec", "-o", output]
        subprocess.run(command, input=b"CCO", stdout=log, cwd=tmp_path, check=True)
    assert (tmp_path / "log").read_text().startswith("old\nsmiles")


@pytest.mark.parametrize("arguments", ["annotate in.csv", "fit - -o in.csv"])
def test_a_redirection_does_not_hide_that_input_is_output(tmp_path, arguments):
    path = tmp_path / "in.csv"
    path.write_text("smiles,L\nCCO,1.5\n")
    with path.open() as source, path.open("a") as sink:
        streams = {"stdin": source, "stdout": sink, "stderr": subprocess.PIPE}
        run = subprocess.run([*COMMAND, *arguments.split()], cwd=tmp_path, **streams)
    assert b"writing over" in run.stderr
    assert path.read_text() == "smiles,L\nCCO,1.5\n"


@pytest.mark.parametrize(("page", "arguments"), [("cp1252", "--help"), ("ascii", "annotate -h")])
def test_help_in_a_legacy_code_page(page, arguments):
    environment = {**os.environ, "PYTHONIOENCODING": page}
    assert b"Options" in subprocess.check_output([*COMMAND, *arguments.split()], env=environment)


@linux_only
def test_a_full_standard_output_is_one_line():
    with Path("/dev/full").open("w") as full:
        run = subprocess.run([*COMMAND, "predict", "CCO"], stdout=full, stderr=subprocess.PIPE)
    assert (run.returncode, run.stderr.count(b"\n")) == (1, 1)


@linux_only
def test_a_closed_pipe_is_quiet(tmp_path):
    (tmp_path / "in.smi").write_text("CCO\n" * 50_000)
    with subprocess.Popen(
        [*COMMAND, "annotate", tmp_path / "in.smi"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as run:
        assert run.stdout.readline().startswith(b"smiles")
        run.stdout.close()
        assert (run.stderr.read(), run.wait()) == (b"", 141)


@linux_only
def test_a_terminal_gets_a_progress_bar(tmp_path):
    import pty
    import termios

    reader, terminal = pty.openpty()
    getattr(termios, "tcsetwinsize", lambda *_: None)(terminal, (24, 80))
    with subprocess.Popen(
        [*COMMAND, "annotate", "-", "-o", tmp_path / "o.csv"],
        stdin=subprocess.PIPE,
        stderr=terminal,
    ) as run:
        run.communicate(b"CCO\n" * 100)
    assert b" records" in os.read(reader, 10_000)
    os.close(reader)
    os.close(terminal)
