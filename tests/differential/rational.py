#!/usr/bin/env python3
"""Compares sums of fractions, collected coefficients and gcds with FLINT's, on seeded inputs."""

import argparse
import json
import math
import sys
from collections.abc import Callable
from functools import reduce
from random import Random
from typing import Any

from child import Child, Crash, Hang
from fields import Poly, parse, random_field
from generator import Builder

Fraction = tuple[Poly, Poly]
Result = dict[str, Any]
# Runs a command on a source in the field and the variables of the case.
Ask = Callable[[str, dict[str, Any]], Result]

COMMANDS = ["factor", "expand", "gcd", "factor --collect m"]
# A sum gets no more summands once its denominator is this long, which keeps FLINT's checks quick.
DENOMINATOR_TERMS = 25


class Wrong(Exception):
    """What is wrong with an answer."""


def require(condition: bool, flaw: str) -> None:
    if not condition:
        raise Wrong(flaw)


def nonzero(b: Builder, terms: int, degree: int) -> Poly:
    poly = b.sparse(terms, degree)
    return b.variable() if poly.is_zero() else poly


def add(left: Fraction, right: Fraction) -> Fraction:
    """The sum in lowest terms."""
    top, bottom = left[0] * right[1] + right[0] * left[1], left[1] * right[1]
    common = top.gcd(bottom)
    return top / common, bottom / common


def random_sum(b: Builder) -> tuple[str, Fraction]:
    """Summands over a few shared denominators, some of them reducible, multiplied out or cancelling."""
    letters = [nonzero(b, 3, 1) for _ in range(b.rng.randint(1, 3))]
    letters.append(letters[0] * nonzero(b, 2, 1))
    texts, total = [], (b.ring.constant(0), b.ring.constant(1))
    for _ in range(b.rng.randint(1, 6)):
        if len(total[1]) > DENOMINATOR_TERMS:
            break
        powers = [(b.rng.choice(letters), b.rng.randint(1, 2)) for _ in range(b.rng.randint(1, 2))]
        top, bottom = nonzero(b, 3, 2), math.prod(letter**power for letter, power in powers)
        below = b.rng.choice([str(bottom), "*".join(f"({letter})^{power}" for letter, power in powers)])
        tops = [top, letters[0] * b.scalar() - top] if b.rng.random() < 0.4 else [top]
        texts += [f"({top})/({below})" for top in tops]
        total = add(total, (sum(tops), bottom))
    b.rng.shuffle(texts)
    return " + ".join(texts), total


def check_factors(b: Builder, result: Result, value: Fraction) -> None:
    parts = [parse(result["unit"], b.ring), b.ring.constant(1)]
    for entry in result["factors"]:
        factor, multiplicity = parse(entry["polynomial"], b.ring), entry["multiplicity"]
        parts[multiplicity < 0] *= factor ** abs(multiplicity)
        try:
            require([power for _, power in factor.factor()[1]] == [1], "a factor is reducible")
        except OverflowError:
            # python-flint 0.9 overflows while it sorts several factors with large residues.
            raise Wrong("a factor is reducible") from None
    check_fraction((parts[0], parts[1]), value)


def check_fraction(ours: Fraction, value: Fraction) -> None:
    """`value` is in lowest terms, so both parts must be the same up to one scalar."""
    scaled = [part * value[1].coeffs()[0] for part in ours]
    require(scaled == [part * ours[1].coeffs()[0] for part in value], "not the sum in lowest terms")


def factored_sum(b: Builder, ask: Ask) -> None:
    text, value = random_sum(b)
    result = ask("factor", {"polynomial": text})
    check_factors(b, result, value)
    require(result["complete"] and result["certainty"] == "proved", "not complete and proved")


def expanded_sum(b: Builder, ask: Ask) -> None:
    text, value = random_sum(b)
    top, _, bottom = ask("expand", {"polynomial": text})["polynomial"].partition("/(")
    check_fraction((parse(top, b.ring), parse(bottom[:-1] or "1", b.ring)), value)


def collected_sum(b: Builder, ask: Ask) -> None:
    (f, first), (g, second) = random_sum(b), random_sum(b)
    source = {"variables": [*b.variables, "m(1)", "m(2)"], "polynomial": f"(m(1) + m(2))*({f}) + ({g})*m(2)"}
    found = {entry["monomial"]: entry for entry in ask("factor --collect m", source)["collected"]}
    wanted = {name: value for name, value in [("m(1)", first), ("m(2)", add(first, second))] if value[0] != 0}
    require(list(found) == list(wanted), "the monomials are wrong")
    for name, value in wanted.items():
        check_factors(b, found[name], value)


def gcd(b: Builder, ask: Ask) -> None:
    degree = b.rng.choice([1, 2, 3, 8])
    pieces = [nonzero(b, b.rng.choice([2, 3, 6]), degree) for _ in range(4)]
    common = math.prod(b.rng.choices(pieces, k=b.rng.randint(0, 2)), start=b.ring.constant(1))
    inputs = [math.prod(b.rng.choices(pieces, k=2), start=common) for _ in range(b.rng.randint(2, 3))]
    result = ask("gcd", {"functions": [str(f) for f in inputs]})
    ours, theirs = parse(result["gcd"], b.ring), reduce(lambda f, g: f.gcd(g), inputs)
    require(ours * theirs.coeffs()[0] == theirs * ours.coeffs()[0], "the gcd is wrong")
    require([ours * parse(text, b.ring) for text in result["cofactors"]] == inputs, "a cofactor is wrong")


def run_case(options: argparse.Namespace, children: dict[str, Child], number: int) -> bool:
    rng = Random(f"{options.seed}:{number}")
    b = Builder(rng, random_field(rng, extensions=False))
    kind, asked = rng.choice([factored_sum, expanded_sum, collected_sum, gcd, gcd]), []

    def ask(command: str, source: dict[str, Any]) -> Result:
        asked.append(json.dumps({"field": b.field.name, "variables": b.variables, **source}))
        result: Result = json.loads(children[command].ask(asked[-1], options.timeout))
        require("error" not in result, str(result.get("error")))
        return result

    try:
        kind(b, ask)
    except (Wrong, Hang, Crash) as flaw:
        print(f"case {number}, {kind.__name__}: {flaw}\n  {asked[-1]}", flush=True)
        return False
    return True


def arguments(description: str | None, timeout: float) -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("binary", help="a build of sparsefactor")
    parser.add_argument("--cases", type=int, default=1000, help="how many cases to run")
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--seed", type=int, default=1, help="the seed of the generator")
    parser.add_argument("--timeout", type=float, default=timeout, help="seconds after which a case is a hang")
    return parser.parse_args()


def main() -> int:
    options = arguments(__doc__, 20)
    children = {command: Child(options.binary, *command.split()) for command in COMMANDS}
    try:
        numbers = range(options.first, options.first + options.cases)
        right = sum(run_case(options, children, number) for number in numbers)
    finally:
        for child in children.values():
            child.stop()
    print(f"{options.cases} cases: {right} right")
    return int(right < options.cases)


if __name__ == "__main__":
    sys.exit(main())
