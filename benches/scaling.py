#!/usr/bin/env python3
"""Measures how time and memory follow the threads, the size of a problem and the length of a batch."""

import argparse
import hashlib
import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from random import Random

from workloads import draw, full, ring

# A child's peak memory starts from its parent's, so a small process starts ours and reports on it.
LAUNCHER = (
    "import resource, subprocess, sys, time; start = time.perf_counter(); "
    "subprocess.run(sys.argv[1:], check=True); "
    "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, file=sys.stderr)"
)

Problem = dict[str, object]


def chain(gates: int) -> Problem:
    sums = [{"op": "add", "args": [index + 1, index % 2]} for index in range(gates)]
    return {"gates": [*({"op": "var", "name": name} for name in "xy"), *sums], "outputs": [gates + 1]}


def ladder(rungs: int) -> Problem:
    path, shortcuts = [[i, i + 1, "1"] for i in range(1, rungs)], [[0, i, "x"] for i in range(2, rungs)]
    return {"branching_program": {"edges": [[0, 1, "x + y"], *path, *shortcuts]}}


# Jobs whose answers stay short as they grow: the command, the smaller size, and the problem of a size.
LINEAR: dict[str, tuple[str, int, Callable[[int], Problem]]] = {
    "entries of a gcd": (
        "gcd",
        2000,
        lambda n: {"functions": [f"(x + y + 1)*(x^2 + {i}*y + 3)" for i in range(n)]},
    ),
    "factors under --square-free": (
        "factor --square-free",
        1000,
        lambda n: {"polynomial": "*".join(f"(x + {i}*y + 1)^{i + 1}" for i in range(n))},
    ),
    "summands": (
        "expand",
        2000,
        lambda n: {"polynomial": " + ".join(f"(x + {i})/(y^2 + {i % 7}*x + 1)" for i in range(n))},
    ),
    "gates of a chain of additions": ("factor", 10_000, chain),
    "edges of a branching program": ("factor", 5000, ladder),
}


def dense_jobs(rng: Random) -> dict[str, tuple[str, Problem]]:
    """Jobs with no terms to share out, in which threads must share the arithmetic."""
    field, line, plane = f"GF({2**31 - 1})", ring(1, 2**31 - 1), ring(2)
    common, a, b = (full(rng, line, 100_000) for _ in range(3))
    product = f"({full(rng, plane, 200, 300)})*({full(rng, plane, 200, 300)})"
    return {
        "factoring in one variable": ("factor", {"field": field, "polynomial": str(full(rng, line, 4000))}),
        "a gcd in one variable": ("gcd", {"field": field, "functions": [str(common * a), str(common * b)]}),
        "a dense product": ("expand", {"polynomial": product}),
    }


@dataclass(frozen=True, order=True)
class Run:
    seconds: float
    megabytes: float
    digest: str


def measured(command: list[str]) -> Run:
    done = subprocess.run([sys.executable, "-S", "-c", LAUNCHER, *command], capture_output=True, check=True)
    seconds, kilobytes = map(float, done.stderr.split())
    return Run(seconds, kilobytes / 1024, hashlib.sha256(done.stdout).hexdigest())


def run_once(program: list[str], problems: Path, threads: int) -> Run:
    return measured([*program, f"--threads={threads}", str(problems)])


def fastest(program: list[str], first: tuple[Path, int], second: tuple[Path, int]) -> tuple[Run, Run]:
    """The best runs of two files, each with its threads. They take turns, so that both meet the same load."""
    rounds: list[tuple[Run, Run]] = []
    start = time.perf_counter()
    while len(rounds) < 7 or time.perf_counter() - start < 10:
        rounds.append((run_once(program, *first), run_once(program, *second)))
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

        def write_one(name: str, problem: Problem) -> Path:
            path = Path(folder, f"{name}.json")
            path.write_text(json.dumps(problem))
            return path

        def race(command: str, first: tuple[Path, int], second: tuple[Path, int]) -> tuple[Run, Run]:
            return fastest([options.binary, *command.split()], first, second)

        print("| first, second | first | second | time ratio | memory ratio |\n|---|--:|--:|--:|--:|")
        paths = {family: write(family) for family in ["terms-1e5", "terms-1e6", "box-toeplitz-14"]}
        threaded = {family: ("factor", paths[family]) for family in ["terms-1e6", "box-toeplitz-14"]}
        for name, (command, problem) in dense_jobs(Random(options.seed)).items():
            threaded[name] = command, write_one(name, problem)
        for name, (command, path) in threaded.items():
            shared, alone = race(command, (path, 2), (path, 1))
            if shared.digest != alone.digest:
                sys.exit(f"{name}: the output depends on the number of threads")
            compare(f"{name}: two threads, one", shared, alone)
        small, large = ((paths[family], 1) for family in ["terms-1e5", "terms-1e6"])
        compare("terms-1e5, terms-1e6", *race("factor", small, large))
        short, long = ((write("polybench5-sharp-product", copies), 1) for copies in (10, 100))
        compare("batches of 300 and 3,000", *race("factor", short, long))
        for name, (command, size, make) in LINEAR.items():
            small, large = ((write_one(f"{name}-{n}", make(n)), 1) for n in (size, 10 * size))
            compare(f"{size:,} {name}, and ten times as many", *race(command, small, large))
    return 0


if __name__ == "__main__":
    sys.exit(main())
