#!/usr/bin/env python3
"""Measures how time and memory follow the threads, the size of a problem and the length of a batch."""

import argparse
import hashlib
import json
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from workloads import draw

# A child's peak memory starts from its parent's, so a small process starts ours and reports on it.
LAUNCHER = (
    "import resource, subprocess, sys, time; start = time.perf_counter(); "
    "subprocess.run(sys.argv[1:], check=True); "
    "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)"
)


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    megabytes: float
    digest: str


def run_once(binary: str, problems: Path, threads: int) -> Run:
    command = [sys.executable, "-S", "-c", LAUNCHER, binary, "factor", f"--threads={threads}", problems]
    done = subprocess.run(list(map(str, command)), capture_output=True, check=True)
    seconds, kilobytes = map(float, done.stderr.split())
    return Run(seconds, kilobytes / 1024, hashlib.sha256(done.stdout).hexdigest())


def fastest(binary: str, first: tuple[Path, int], second: tuple[Path, int]) -> tuple[Run, Run]:
    """The best runs of two files, each with its threads. They take turns, so that both meet the same load."""
    rounds: list[tuple[Run, Run]] = []
    start = time.perf_counter()
    while len(rounds) < 7 or time.perf_counter() - start < 20:
        rounds.append((run_once(binary, *first), run_once(binary, *second)))
    return min(pair[0] for pair in rounds), min(pair[1] for pair in rounds)


def compare(title: str, first: Run, second: Run) -> None:
    print(
        f"| {title} | {first.seconds:.3f} s, {first.megabytes:.0f} MB "
        f"| {second.seconds:.3f} s, {second.megabytes:.0f} MB "
        f"| {second.seconds / first.seconds:.2f} | {second.megabytes / first.megabytes:.2f} |",
        flush=True,
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="a release build of sparsefactor")
    parser.add_argument("--seed", default="1")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:

        def write(family: str, copies: int = 1) -> Path:
            path = Path(folder, f"{family}-{copies}.jsonl")
            path.write_text(
                "".join(json.dumps(p) + "\n" for p in draw(family, options.seed).problems()) * copies
            )
            return path

        print("| first, second | first | second | time ratio | memory ratio |\n|---|--:|--:|--:|--:|")
        paths = {family: write(family) for family in ["terms-1e5", "terms-1e6", "box-toeplitz-14"]}
        for family in ["terms-1e6", "box-toeplitz-14"]:
            shared, alone = fastest(options.binary, (paths[family], 2), (paths[family], 1))
            if shared.digest != alone.digest:
                sys.exit(f"{family}: the output depends on the number of threads")
            compare(f"{family}: two threads, one", shared, alone)
        small, large = ((paths[family], 1) for family in ["terms-1e5", "terms-1e6"])
        compare("terms-1e5, terms-1e6", *fastest(options.binary, small, large))
        short, long = ((write("polybench5-sharp-product", copies), 1) for copies in (10, 100))
        compare("batches of 300 and 3,000", *fastest(options.binary, short, long))
    return 0


if __name__ == "__main__":
    sys.exit(main())
