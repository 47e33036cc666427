#!/usr/bin/env python3
"""Measures the peak memory of large jobs beside FLINT's.

Each side is a process that reads the text of the problem, computes, and prints the answer. What Python takes with
python-flint loaded is subtracted from FLINT's side. The target: at most MOST_RATIO times FLINT's memory.
"""

import argparse
import json
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from random import Random

from scaling import measured
from workloads import Poly, by_individual_degree, full, ring

MOST_RATIO = 2.0
PRIME = 2**31 - 1

# Its arguments are the command, the characteristic, the number of variables, and a file with one operand on each line.
RIVAL = """
import sys
from workloads import ring
command, r = sys.argv[1], ring(int(sys.argv[3]), int(sys.argv[2]))
operands = [type(r.gen(0))(line.strip(), r) for line in open(sys.argv[4])]
if command == "expand":
    print(operands[0] * operands[1])
elif command == "gcd":
    print(common := operands[0].gcd(operands[1]), *(operand / common for operand in operands))
elif command == "factor":
    print(*(factor for factor, _ in operands[0].factor()[1]))
"""


def with_common(draw: Callable[[], Poly]) -> list[Poly]:
    common = draw()
    return [common * draw(), common * draw()]


# The command and its operands.
JOBS: dict[str, tuple[str, Callable[[Random], list[Poly]]]] = {
    "a sparse product of 2,000 by 2,000 terms": (
        "expand",
        lambda rng: [by_individual_degree(rng, ring(12), 2000, 6, 0.7) for _ in range(2)],
    ),
    "a dense product of degree 300 by 300 in 2 variables, 1,000 bits": (
        "expand",
        lambda rng: [full(rng, ring(2), 300, 1000) for _ in range(2)],
    ),
    "a product of degree 10^6 by 10^6 in one variable over GF(2^31 - 1)": (
        "expand",
        lambda rng: [full(rng, ring(1, PRIME), 10**6) for _ in range(2)],
    ),
    "a gcd at degree 400,000 in one variable over GF(2^31 - 1)": (
        "gcd",
        lambda rng: with_common(lambda: full(rng, ring(1, PRIME), 200_000)),
    ),
    "a gcd of two sparse polynomials of 10^6 terms": (
        "gcd",
        lambda rng: with_common(lambda: by_individual_degree(rng, ring(9), 1000, 6, 0.7)),
    ),
    "the factors of a dense product of degree 150 in 3 variables": (
        "factor",
        lambda rng: [full(rng, ring(3), 75) * full(rng, ring(3), 75)],
    ),
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", help="a release build of sparsefactor")
    parser.add_argument("--seed", default="1")
    options = parser.parse_args()
    rival = [sys.executable, "-c", f"import sys; sys.path.append({str(Path(__file__).parent)!r}){RIVAL}"]
    ratios = []
    print("| job | ours, MB | FLINT, MB | ours over FLINT's |\n|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        lines, problem = Path(folder, "operands.txt"), Path(folder, "problem.json")
        lines.write_text("")
        interpreter = measured([*rival, "nothing", "0", "1", str(lines)]).megabytes
        for name, (command, draw) in JOBS.items():
            operands = draw(Random(f"{name}/{options.seed}"))
            r, texts = operands[0].context(), list(map(str, operands))
            p = int(r.modulus()) if hasattr(r, "modulus") else 0
            product = "*".join(f"({text})" for text in texts)
            source = {"functions": texts} if command == "gcd" else {"polynomial": product}
            problem.write_text(
                json.dumps({"field": f"GF({p})" if p else "Q", "variables": r.names()} | source)
            )
            lines.write_text("\n".join(texts))
            ours = measured([options.binary, command, "--threads=1", str(problem)]).megabytes
            theirs = measured([*rival, command, str(p), str(r.nvars()), str(lines)]).megabytes - interpreter
            ratios.append(ours / theirs)
            print(f"| {name} | {ours:.0f} | {theirs:.0f} | {ours / theirs:.2f} |", flush=True)
    return int(max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
