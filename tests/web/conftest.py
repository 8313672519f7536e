import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
from browsing import chromium

pytest.importorskip("flask")


@contextmanager
def serving(**options):
    command = [sys.executable, "-m", "l16chem", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options) as process:
        try:
            said = process.stderr.readline()
            address = re.search(r"http://127\.0\.0\.1:\d+/", said)
            assert address, said
            yield process, address[0]
        finally:
            process.terminate()


@pytest.fixture(scope="session")
def start_server():
    return serving


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched
