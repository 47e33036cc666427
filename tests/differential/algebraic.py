#!/usr/bin/env python3
"""Compares factoring over number fields and over the closure with Singular and PARI, on seeded inputs.

An answer is right if it multiplies back and has as many factors as the rival finds in the pieces. An absolute
factor is right if its norm is the factor and the rival counts as many conjugates.
"""

import json
import math
import re
import sys
from collections import Counter
from dataclasses import dataclass
from random import Random
from typing import Any

from child import Child, Crash, Hang
from fields import Field, Poly, parse
from rational import Wrong, arguments, require

Result = dict[str, Any]

MODULI = [
    *["a^2 + 1", "a^2 + a + 1", "a^3 - 2", "a - 3"],
    *["4*a^2 - 3", "6*a^3 + 5*a - 2"],  # not monic
    *["a^4 + 1", "a^4 - 10*a^2 + 1", "a^8 - a^4 + 1"],  # no prime is inert
    *["a^5 - a - 1", "a^7 - a - 1"],  # the full symmetric group
    *["a^2 - 125", "a^2 + 3", "a^3 - a^2 - 2*a - 8", "a^3 - 54"],  # integers outside Z[a]
]
# Each name, with a modulus and its radicals in that generator.
RADICALS = [
    ("Q(i)", "a^2 + 1", {"I": "a"}),
    ("Q(2^(1/3))", "a^3 - 2", {"2^(1/3)": "a", "2^(2/3)": "a^2"}),
    ("Q(i, sqrt(2))", "a^4 + 1", {"I": "a^2", "sqrt(2)": "a - a^3"}),
    (
        "Q(sqrt(2), sqrt(3))",
        "a^4 - 10*a^2 + 1",
        {"sqrt(2)": "(a^3 - 9*a)/2", "sqrt(3)": "(11*a - a^3)/2", "sqrt(6)": "(a^2 - 5)/2"},
    ),
]


@dataclass
class Case:
    rng: Random
    modulus: str
    variables: list[str]
    radicals: dict[str, str]

    def read(self, text: str) -> Poly:
        for radical, value in self.radicals.items():
            text = text.replace(radical, f"({value})")
        ring = Field(0).ring([*self.variables, "b", "a"])
        return parse(text, ring) % parse(self.modulus, ring)

    def written(self, poly: Poly) -> str:
        """In radicals, if the field has them."""
        if not self.radicals:
            return str(poly)
        *_, last = self.radicals
        generator = {"sqrt(2)": "(1 + I)/sqrt(2)", "sqrt(6)": "sqrt(2) + sqrt(3)", "2^(2/3)": "2^(1/3)"}
        return str(poly).replace("a", f"({generator.get(last, last)})")

    def random(self, generator: str = "a", most_degree: int = 3) -> Poly:
        rng, height = self.rng, self.rng.choice([1, 3, 100, 10**12])
        degree = rng.randint(1, most_degree + 3 * (len(self.variables) == 1))

        def term() -> str:
            powers = "*".join(["1", *rng.choices(self.variables, k=rng.randint(0, degree))])
            return f"({rng.randint(-height, height)})*{generator}^{rng.randint(0, 3)}*{powers}"

        poly = self.read("+".join(term() for _ in range(rng.choice([2, 3, 5, 9]))))
        return poly if any(degree > 0 for degree in poly.degrees()[:-2]) else self.read(f"x1 + {generator}")

    def piece(self) -> Poly:
        """Norms have rational coefficients, and split only over the field."""
        kind, modulus = self.rng.random(), parse(self.modulus, self.read("1").context())
        if kind < 0.3 and modulus.total_degree() <= 4:
            return self.random(most_degree=1 + (modulus.total_degree() == 2)).resultant(modulus, "a")
        if kind < 0.4:
            return self.read(
                f"x1^{self.rng.choice([2, 3, 4, 6, 8])} - {self.rng.choice(['1', '2', '(-1)', 'a^2'])}"
            )
        return self.random() / self.rng.choice([1, 1, 6])


class Runner:
    def __init__(self, binary: str, seconds: float) -> None:
        self.seconds = seconds
        self.ours = {
            flags: Child(binary, "factor", *flags.split()) for flags in ["", "--absolute", "--max-degree 2"]
        }
        self.singular = Child("Singular", "--quiet", "--no-tty", "--no-rc", "--no-warn")
        self.pari = Child("gp", "-q", "-s", "200M")
        self.asked = ""

    def ask(self, flags: str, problem: Result) -> Result:
        self.asked = f"{flags} {json.dumps(problem)}"
        try:
            result: Result = json.loads(self.ours[flags].ask(json.dumps(problem), self.seconds))
        except (Hang, Crash) as fault:
            raise Wrong(str(fault)) from None
        require("error" not in result, str(result.get("error")))
        return result

    def degrees(self, case: Case, piece: Poly) -> list[int]:
        """The total degrees of the irreducible factors, with repetition."""
        if len(case.variables) == 1:
            script = f"x1; F = factor(Mod(1, {case.modulus}) * ({piece})); "
            script += 'print(strjoin(concat([vector(F[i, 2], j, poldegree(F[i, 1])) | i <- [1..#F~]]), " "))'
            return [int(word) for word in self.pari.ask(script, self.seconds).split()]
        whole = piece * math.lcm(*(int(c.q) for c in piece.coeffs()))
        ring = f"ring r = (0, a), ({', '.join(case.variables)}), dp; minpoly = {case.modulus}; "
        script = f"list F = factorize({whole} + 0*x1, 2); string s; int i; int j; "
        script += 'for (i = 1; i <= size(F[1]); i++) { for (j = 1; j <= F[2][i]; j++) { s = s + " " + string(deg(F[1][i])); } } '
        answer = self.singular.ask(f"{ring}{script}print(s); kill s, i, j, r;", self.seconds)
        return [int(word) for word in answer.split() if word != "0"]

    def stop(self) -> None:
        for child in [*self.ours.values(), self.singular, self.pari]:
            child.stop()


def total_degree(poly: Poly) -> int:
    return max(sum(map(int, monomial[:-1])) for monomial in poly.monoms())


def over_number_field(rng: Random, runner: Runner) -> None:
    name, modulus, radicals = rng.choice([*(("Q(a)", modulus, {}) for modulus in MODULI), *RADICALS])
    case = Case(rng, modulus, [f"x{i + 1}" for i in range(rng.choice([1, 1, 2, 2, 3, 5]))], radicals)
    pieces = [(case.piece(), rng.choice([1, 1, 1, 2])) for _ in range(rng.randint(1, 3))]
    whole = case.read(str(math.prod(piece**power for piece, power in pieces)))
    problem = {"field": name, "variables": case.variables, "polynomial": case.written(whole)}
    problem |= {} if radicals else {"modulus": modulus}
    flags, is_box = rng.choice(["", "", "", "--max-degree 2"]), rng.random() < 0.1 and len(whole) < 300
    if is_box:
        problem["polynomial"] = (
            f"{problem['polynomial']} + (x1 + {case.variables[-1]} + 3)^900000 - (3 + x1 + {case.variables[-1]})^900000"
        )
    result = runner.ask(flags, problem)
    factors = [(case.read(entry["polynomial"]), entry["multiplicity"]) for entry in result["factors"]]
    require(all(f.coeffs()[0] == 1 and f.monomial(0)[-1] == 0 for f, _ in factors), "a factor is not monic")
    require(len({str(f) for f, _ in factors}) == len(factors), "a factor is listed twice")
    product = math.prod((f**power for f, power in factors), start=case.read(result["unit"]))
    if not flags:
        require(case.read(str(product)) == whole, "the factors do not multiply to the input")
        require(is_box or result["certainty"] == "proved", "not proved")
    wanted = [degree for piece, power in pieces for degree in runner.degrees(case, piece) * power]
    found = [total_degree(f) for f, power in factors for _ in range(power)]
    require(
        sorted(found) == sorted(d for d in wanted if not flags or d <= 2), f"degrees {found}, not {wanted}"
    )


def absolute(rng: Random, runner: Runner) -> None:
    """The input is a norm from an extension of Q, a number field or a prime field."""
    p, base = rng.choice(
        [(0, "a"), (0, "a"), (0, "a^2 + 1"), (0, "a^3 - 2"), (2, "a"), (3, "a"), (32003, "a")]
    )
    case = Case(rng, base, [f"x{i + 1}" for i in range(rng.choice([1, 2, 2, 3, 4]))], {})
    extension = rng.choice(
        ["b", "b^2 + 1", "b^2 + b + 1", "b^2 - 12", "b^3 - 2", "b^3 + b + 1", "b^4 + 1", "2*b^2 - a - 1"]
    )
    piece = case.random("b", 2) + case.read(rng.choice(["0", "a*x1"]))
    ring = Field(p).ring([*case.variables, "b", "a"])
    norm = parse(str(piece.resultant(case.read(extension), "b")), ring) % parse(base, ring)
    field = {"field": Field(p).name} if base == "a" else {"field": "Q(a)", "modulus": base}
    result = runner.ask("--absolute", {**field, "variables": case.variables, "polynomial": str(norm)})
    for entry in result["factors"]:
        factor, answer = parse(entry["polynomial"], ring), entry["absolute"]
        part, modulus = factor, parse("b", ring)
        if answer["conjugates"] > 1:
            part, modulus = (
                parse(re.sub(answer["generator"], "b", answer[key]), ring)
                for key in ["polynomial", "modulus"]
            )
            require(modulus.degrees()[-2] == answer["conjugates"], "the modulus has another degree")
            ours = part.resultant(modulus, "b") % parse(base, ring)
            require(ours * factor.coeffs()[0] == factor * ours.coeffs()[0], "the norm is not the factor")
        if len(case.variables) == 1:
            require(part.degrees()[0] == 1, "an absolute factor in one variable is not linear")
        else:
            count = conjugates(runner, case, p, factor)
            require(count == answer["conjugates"], f"{answer['conjugates']} conjugates, not {count}")


def conjugates(runner: Runner, case: Case, p: int, factor: Poly) -> int:
    """How many absolute factors an irreducible polynomial has. The extensions here have degrees that divide 12."""
    names = ", ".join(case.variables)
    if p:
        rng = Random(0)
        while True:
            modulus = parse(
                f"a^12 + {'+'.join(f'{rng.randrange(p)}*a^{i}' for i in range(12))}", factor.context()
            )
            if [power for _, power in modulus.factor()[1]] == [1] and modulus.factor()[1][0][0] == modulus:
                break
        script = f"ring r = ({p}, a), ({names}), dp; minpoly = {modulus}; print(size(factorize({factor}, 1))); kill r;"
        return int(runner.singular.ask(script, runner.seconds))
    # Over a number field, the factor has as many as each factor over Q of its norm, but for the field's degree.
    norm = factor.resultant(parse(case.modulus, factor.context()), "a")
    _, [(rational, _)] = norm.factor()
    script = 'option(noloadLib); LIB "absfact.lib"; printlevel = -1; '
    script += f"ring r = 0, ({names}), dp; def s = absFactorize({rational}); setring s; "
    count = int(runner.singular.ask(f"{script}print(absolute_factors[4]); kill r, s;", runner.seconds))
    return count * total_degree(factor) // total_degree(rational)


def run_case(runner: Runner, seed: int, number: int) -> str:
    rng = Random(f"{seed}:{number}")
    kind = rng.choice([over_number_field, over_number_field, absolute])
    try:
        kind(rng, runner)
    except Wrong as flaw:
        print(f"case {number}, {kind.__name__}: {flaw}\n  {runner.asked[:2000]}", flush=True)
        return "wrong"
    except (Hang, Crash, ValueError) as fault:
        print(f"case {number}: the rival failed: {fault}", flush=True)
        runner.singular.stop()
        return "undecided"
    return "right"


def main() -> int:
    options = arguments(__doc__, 10)
    runner = Runner(options.binary, options.timeout)
    try:
        numbers = range(options.first, options.first + options.cases)
        counts = Counter(run_case(runner, options.seed, number) for number in numbers)
    finally:
        runner.stop()
    print(
        f"{options.cases} cases:",
        ", ".join(f"{counts[kind]} {kind}" for kind in ["right", "wrong", "undecided"]),
    )
    return int(counts["wrong"] > 0 or counts["undecided"] > options.cases // 10)


if __name__ == "__main__":
    sys.exit(main())
