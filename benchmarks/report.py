"""The processor time of an HTML report, from the start of the command to its end.

python benchmarks/report.py [--rows 5000] [--against FOLDER]

FOLDER is a checkout of another release, whose time is then given for comparison.
"""

from __future__ import annotations

import argparse
import gzip
import os
import subprocess
import sys
import tempfile
from itertools import islice
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("L16CHEM_SHARED", ROOT.parent / "shared"))


def seconds(checkout: Path, source: Path) -> float:
    report = source.with_suffix(".html")
    arguments = ["annotate", str(source), "-o", str(report), "-p", "log_kow,boiling_point", "-q"]
    before = os.times()
    subprocess.run([sys.executable, "-m", "l16chem", *arguments], cwd=checkout, check=True)
    after = os.times()
    used = after.children_user + after.children_system
    used -= before.children_user + before.children_system
    print(f"{checkout}: {used:.1f} s, {report.stat().st_size / 1e6:.1f} MB")
    return used


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=5000)
    parser.add_argument("--against", type=Path)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "drugs.smi"
        with gzip.open(SHARED / "structures" / "bench_zinc_50k.smi.gz") as lines:
            source.write_bytes(b"".join(islice(lines, options.rows)))
        ours = seconds(ROOT, source)
        if options.against:
            print(f"ratio: {ours / seconds(options.against, source):.2f}")


if __name__ == "__main__":
    main()
