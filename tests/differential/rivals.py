"""FLINT and Singular, each in a child process. Run as a program, this file is FLINT's child."""

import json
import sys
import time
from dataclasses import dataclass

from child import Child, Crash, Hang
from fields import Field, Poly, parse
from generator import Case


@dataclass(frozen=True)
class Count:
    """The number of irreducible factors, with multiplicity, and the time that factoring took."""

    factors: int
    is_lower_bound: bool
    seconds: float


class Rivals:
    def __init__(self) -> None:
        self.flint = Child(sys.executable, __file__)
        self.singular = Child(
            "Singular", "--quiet", "--no-tty", "--no-rc", "--no-warn", "--ticks-per-sec=1000000"
        )

    def count(self, case: Case, pieces: list[tuple[Poly, int]], seconds: float) -> Count | None:
        """Factors each of the pieces. None if the rival hangs or fails."""
        texts = [(str(piece), power) for piece, power in pieces]
        try:
            if case.field.modulus:
                answer = self.singular.ask(singular_script(case, texts), seconds)
            else:
                answer = self.flint.ask(json.dumps([case.field.p, case.variables, texts]), seconds)
            factors, overflows, microseconds = map(int, answer.split())
        except (Hang, Crash, ValueError):
            (self.singular if case.field.modulus else self.flint).stop()
            return None
        return Count(factors, overflows > 0, max(microseconds, 1) / 1e6)

    def stop(self) -> None:
        self.flint.stop()
        self.singular.stop()


def singular_script(case: Case, pieces: list[tuple[str, int]]) -> str:
    """Singular's first factor is the unit, with multiplicity 1."""
    steps = "".join(
        f"m = factorize({text} + 0*x1)[2]; for (i = 2; i <= size(m); i++) {{ n = n + {power} * m[i]; }} "
        for text, power in pieces
    )
    return (
        f"ring r = ({case.field.p}, a), ({', '.join(case.variables)}), dp; minpoly = {case.field.modulus_text}; "
        f"int n; int i; intvec m; int start = rtimer; {steps}"
        'print(string(n) + " 0 " + string(rtimer - start)); kill n, i, m, start, r;'
    )


def serve_flint() -> None:
    for line in sys.stdin:
        p, variables, texts = json.loads(line)
        count, overflows, seconds = 0, 0, 0.0
        for text, power in texts:
            piece = parse(text, Field(p).ring(variables))
            start = time.perf_counter()
            try:
                count += power * sum(int(multiplicity) for _, multiplicity in piece.factor()[1])
            except OverflowError:
                # python-flint 0.9 overflows while it sorts factors with large residues, so there were several.
                count, overflows = count + 2 * power, overflows + 1
            seconds += time.perf_counter() - start
        print(count, overflows, round(seconds * 1e6), flush=True)


if __name__ == "__main__":
    serve_flint()
