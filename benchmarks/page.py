"""How long the page waits for one compound, alone and while another tab runs a long list.

python benchmarks/page.py
"""

from __future__ import annotations

import re
import statistics
import subprocess
import sys
import time
from urllib.parse import urlencode
from urllib.request import ProxyHandler, build_opener

# No compound is asked for twice, so none can be answered from a cache.
ALONE = [
    "toluene",
    "atrazine",
    "58-08-2",
    "cholesterol",
    "DDT",
    "vanillin",
    "CCCCOC(=O)c1ccccc1",
    "naproxen",
]
BESIDE = [
    "phenol",
    "simazine",
    "83-67-0",
    "testosterone",
    "DDE",
    "eugenol",
    "CCCOC(=O)c1ccccc1",
    "ketoprofen",
]
CONDITIONS = {"temperature": 10, "ph": 7, "units": "mg/L, Pa"}


def post(address: str, **fields: object) -> str:
    with build_opener(ProxyHandler({})).open(address, urlencode(fields).encode()) as response:
        return str(response.read().decode())


def report(label: str, address: str, compounds: list[str]) -> None:
    seconds = []
    for compound in compounds:
        start = time.perf_counter()
        post(f"{address}/compound", compound=compound, **CONDITIONS)
        seconds.append(time.perf_counter() - start)
    print(f"{label:30} median {statistics.median(seconds):5.2f} s, slowest {max(seconds):5.2f} s")


def main() -> None:
    command = [sys.executable, "-m", "l16chem", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            assert server.stderr
            (address,) = re.findall(r"http://[\d.:]+", server.stderr.readline())
            report("the first compound", address, ["ibuprofen"])
            report("each one after it", address, ALONE)
            post(f"{address}/list", pasted="CC(C)Cc1ccc(cc1)C(C)C(=O)OCCN1CCOCC1\n" * 10_000)
            report("beside a list of 10,000", address, BESIDE)
        finally:
            server.terminate()


if __name__ == "__main__":
    main()
