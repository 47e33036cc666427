#!/usr/bin/env python3
"""Compares sparsefactor with FLINT, and over GF(p^k) with Singular, on seeded products.

An answer is right if it multiplies back to the input, its factors are distinct and normalized, and they
are as many as the rival finds in the pieces of the product: then none of them can be reducible.
Where the rival fails on the pieces, it factors our factors instead.
"""

import argparse
import json
import math
import os
import shutil
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from child import Child, Crash, Hang
from fields import Poly, parse
from generator import Case, generate
from rivals import Rivals

BATCH = 250
FAULTS = ["mismatch", "panic", "hang", "refused", "slow"]
# The rival is timed on the whole product only where we take longer than this.
NOTICEABLE_SECONDS = 0.01


@dataclass(frozen=True)
class Verdict:
    """`kind` is "right", one of the faults, or "undecided" where the rival failed."""

    case: str
    kind: str
    detail: str = ""
    seconds: float = 0
    ratio: float = 0


def problem(case: Case) -> str:
    field = {"field": case.field.name}
    if case.field.modulus:
        field |= {"generator": "a", "modulus": case.field.modulus_text}
    return json.dumps(
        {"id": case.name, **field, "variables": case.variables, "polynomial": str(case.expanded)}
    )


def is_normalized(case: Case, factor: Poly) -> bool:
    """Not constant; monic over a finite field, and primitive with a positive first coefficient over Q."""
    first, coefficients, n = factor.monomial(0), factor.coeffs(), len(case.variables)
    if not any(first[:n]) or any(first[n:]):
        return False
    if case.field.p:
        return bool(coefficients[0] == 1)
    are_integers = all(c.q == 1 for c in coefficients)
    return are_integers and coefficients[0] > 0 and math.gcd(*(int(c.p) for c in coefficients)) == 1


def flaw(case: Case, result: dict[str, Any]) -> str | None:
    """What is wrong with a result, short of a reducible factor."""
    ring = case.expanded.context()
    product = parse(result["unit"], ring)
    for entry in result["factors"]:
        factor = parse(entry["polynomial"], ring)
        if factor.is_zero() or not is_normalized(case, factor) or entry["multiplicity"] < 1:
            return f"the factor {entry['polynomial'][:80]} is not normalized"
        product = case.field.reduce(product * factor ** entry["multiplicity"])
    if product != case.expanded:
        return "the factors do not multiply to the input"
    if len({entry["polynomial"] for entry in result["factors"]}) < len(result["factors"]):
        return "a factor is listed twice"
    return None if result["complete"] and result["certainty"] == "proved" else "not complete and proved"


def judge(case: Case, ours: Child, rivals: Rivals, timeout: float) -> Verdict:
    verdict = partial(Verdict, f"{case.name} over {case.field.name[:16]}")
    try:
        result = json.loads(ours.ask(problem(case), 2 * timeout + 5))
    except Hang as error:
        return verdict("hang", f"--timeout was ignored: {error}")
    except Crash as error:
        return verdict("panic", str(error))
    if "error" in result:
        kind, message = result["error"]["kind"], result["error"]["message"]
        return verdict(
            "panic" if kind == "internal" else "hang" if "--timeout" in message else "refused", message
        )
    if why := flaw(case, result):
        return verdict("mismatch", why)
    found = sum(entry["multiplicity"] for entry in result["factors"])
    expected = rivals.count(case, case.pieces, timeout)
    if expected is None or expected.is_lower_bound or expected.factors < found:
        ring = case.expanded.context()
        factors = [(parse(entry["polynomial"], ring), entry["multiplicity"]) for entry in result["factors"]]
        expected = rivals.count(case, factors, timeout)
    if expected is None or expected.factors < found:
        return verdict("undecided", "the rival failed on the pieces and on our factors")
    if found < expected.factors:
        return verdict(
            "mismatch", f"{found} factors with multiplicity, but there are at least {expected.factors}"
        )
    seconds = result["stats"]["read_seconds"] + result["stats"]["factor_seconds"]
    if seconds <= NOTICEABLE_SECONDS:
        return verdict("right")
    # A rival that is slower than we are need not finish.
    rival = rivals.count(case, [(case.expanded, 1)], seconds + 1)
    ratio = seconds / rival.seconds if rival else 0
    detail = f"{seconds:.3f} s, {ratio:.1f} times the rival's; {len(case.expanded)} terms, {len(case.variables)} variables"
    return verdict("slow" if seconds > 1 and ratio > 10 else "right", detail, seconds, ratio)


def run_batch(options: argparse.Namespace, numbers: range) -> list[Verdict]:
    """One process of sparsefactor answers the whole batch, unless it has to be replaced."""
    flags = ["--stats", "--timeout", str(options.timeout), "--threads", str(options.threads)]
    ours, rivals, verdicts = Child(options.binary, "factor", *flags, "-"), Rivals(), []
    try:
        for number in numbers:
            case = generate(options.seed, number, not options.no_singular)
            verdict = judge(case, ours, rivals, options.timeout)
            verdicts.append(verdict)
            if verdict.kind != "right":
                print(f"{verdict.kind}: {verdict.case}: {verdict.detail}", flush=True)
            if verdict.kind != "right" or verdict.ratio > 10:
                options.save.mkdir(parents=True, exist_ok=True)
                kind = "ratio" if verdict.kind == "right" else verdict.kind
                (options.save / f"{kind}-{case.name}.json").write_text(problem(case) + "\n")
    finally:
        ours.stop()
        rivals.stop()
    return verdicts


def arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument("binary", help="a release build of sparsefactor")
    parser.add_argument("--cases", type=int, default=2000, help="how many cases to run")
    parser.add_argument("--first", type=int, default=0, help="the number of the first case")
    parser.add_argument("--seed", type=int, default=1, help="the seed of the generator")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="batches that run at once")
    parser.add_argument("--threads", type=int, default=1, help="threads for each problem")
    parser.add_argument("--timeout", type=float, default=20, help="seconds after which a case is a hang")
    parser.add_argument(
        "--save", type=Path, default=Path("target/differential"), help="where failing inputs go"
    )
    parser.add_argument("--no-singular", action="store_true", help="leave out GF(p^k)")
    parser.add_argument("--allow-slow", action="store_true", help="report slow cases without failing")
    options = parser.parse_args()
    if not shutil.which(options.binary):
        parser.error(f"{options.binary} is not a program")
    if not options.no_singular and not shutil.which("Singular"):
        parser.error("Singular is not installed; --no-singular leaves out GF(p^k)")
    return options


def main() -> int:
    options = arguments()
    numbers = range(options.first, options.first + options.cases)
    batches = [numbers[start : start + BATCH] for start in range(0, len(numbers), BATCH)]
    with ProcessPoolExecutor(options.jobs) as pool:
        verdicts = [verdict for batch in pool.map(partial(run_batch, options), batches) for verdict in batch]
    timed = [verdict for verdict in verdicts if verdict.seconds]
    print(f"The worst ratios among the {len(timed)} cases over {NOTICEABLE_SECONDS * 1000:g} ms:")
    for verdict in sorted(timed, key=lambda verdict: -verdict.ratio)[:20]:
        print(f"  {verdict.case}: {verdict.detail}")
    counts = Counter(verdict.kind for verdict in verdicts)
    print(
        f"{len(verdicts)} cases:",
        ", ".join(f"{counts[kind]} {kind}" for kind in ["right", *FAULTS, "undecided"]),
    )
    return int(any(counts[kind] for kind in FAULTS if kind != "slow" or not options.allow_slow))


if __name__ == "__main__":
    sys.exit(main())
