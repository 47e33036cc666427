"""SymPy's expressions, polynomials and matrices."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import sympy

from . import _native
from ._errors import InputError
from ._kinds import Gates, Terms, TermsKind
from ._options import Request
from ._sympy_gates import Circuit, radical_text

LETTERS = {letter: place for place, letter in enumerate("xyzpqrstuvwabcdefghijklmno")}


def label(atom: Any) -> str:
    return str(atom.name if type(atom) is sympy.Symbol else atom)


def generator_order(atom: Any) -> tuple[int, str, int]:
    """SymPy's order of variables, which decides the sign of a factor."""
    text = label(atom)
    name = text.rstrip("0123456789")
    return LETTERS.get(name, len(LETTERS)), name, int(text[len(name) :] or 0)


class ExpressionKind(TermsKind):
    """Expressions. Over GF(p), residues are written around zero, as SymPy writes them."""

    def __init__(self, variables: Sequence[Any], request: Request) -> None:
        super().__init__(variables, [label(atom) for atom in variables], request)
        self.constants: dict[str, Any] = {}
        self.characteristic = 0

    def learn(self, notation: dict[str, Any]) -> None:
        if prime := re.fullmatch(r"GF\((\d+)\)", notation["field"]):
            self.characteristic = int(prime[1])

    def symbol(self, name: str) -> Any:
        if name in self.variables:
            return self.variables[name]
        if name not in self.constants:
            is_radical = name == "I" or re.search(r"sqrt\(|\^", name)
            self.constants[name] = sympy.sympify(name) if is_radical else sympy.Symbol(name)
        return self.constants[name]

    def residue(self, value: int | Fraction) -> int | Fraction:
        return (
            value - self.characteristic if self.characteristic and 2 * value > self.characteristic else value
        )

    def expression(self, raw: Terms) -> Any:
        symbols, terms = [self.symbol(name) for name in raw[0]], []
        for exponents, coefficient in raw[1].items():
            number = self.residue(coefficient)
            powers = (symbol**power for symbol, power in zip(symbols, exponents, strict=True) if power)
            terms.append(sympy.Mul(sympy.Rational(number.numerator, number.denominator), *powers))
        return sympy.Add(*terms)

    def polynomial(self, raw: Terms) -> Any:
        return self.expression(raw)

    def constant(self, raw: Terms) -> Any:
        return self.expression(raw)

    def with_root(self, raw: Terms) -> Any:
        return self.expression(raw)

    def quotient(self, numerator: Terms, denominator: Terms) -> Any:
        return self.expression(numerator) / self.expression(denominator)

    def latex(self, raw: Terms) -> str:
        return str(sympy.latex(self.expression(raw)))


class PolyKind(ExpressionKind):
    """A `Poly`, or an element of a `ring`. Its domain grows if the factors need that."""

    def __init__(self, variables: Sequence[Any], request: Request, like: Any) -> None:
        super().__init__(variables, request)
        self.gens, domain = gens_and_domain(like)
        # SymPy's finite fields do not always pickle.
        self.domain = sympy.ZZ if domain.is_FiniteField else domain
        # Equal finite fields, and their polynomials, can differ in their hashes.
        self.given_domain = domain
        self.symmetric: bool = not domain.is_FiniteField or domain.sym
        self.order = None if isinstance(like, sympy.Poly) else str(like.ring.order)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "given_domain": None}

    def poly(self, raw: Terms) -> Any:
        domain = self.domain
        if domain.is_AlgebraicField:
            degree = len(domain.mod.to_list()) - 1
            rows = {
                key: domain(
                    [
                        sympy.QQ(*Fraction(parts.get((power,), 0)).as_integer_ratio())
                        for power in range(degree)
                    ][::-1]
                )
                for key, parts in self.grouped(raw).items()
            }
            return sympy.Poly.from_dict(rows, *self.gens, domain=domain)
        if len(self.gens) == len(self.places) and all(name in self.places for name in raw[0]):
            if self.characteristic:
                domain = sympy.GF(self.characteristic, self.symmetric)
            rows = {key: c if isinstance(c, int) else sympy.Rational(c) for key, c in self.rows(raw).items()}
            return sympy.Poly.from_dict(rows, *self.gens, domain=domain)
        try:
            return sympy.Poly(self.expression(raw), *self.gens, domain=domain)
        except (sympy.CoercionFailed, sympy.PolynomialError):
            return sympy.Poly(self.expression(raw), *self.gens)

    def polynomial(self, raw: Terms) -> Any:
        poly = self.poly(raw)
        if self.order is None:
            return poly
        domain = self.given_domain if self.given_domain == poly.domain else poly.domain
        return sympy.ring(self.gens, domain, self.order)[0].from_dict(poly.as_dict(native=True))


def is_polynomial(f: Any) -> bool:
    return isinstance(f, sympy.Poly | sympy.polys.rings.PolyElement)


def gens_and_domain(f: Any) -> tuple[tuple[Any, ...], Any]:
    return (f.gens, f.domain) if isinstance(f, sympy.Poly) else (f.ring.symbols, f.ring.domain)


def adopt_domain(domain: Any, request: Request) -> None:
    while domain.is_Composite:
        domain = domain.domain
    if not domain.is_Exact:
        raise InputError(f"the domain {domain} is not exact")
    if domain.is_FiniteField:
        request.adopt_field(f"GF({domain.characteristic()})")
        request.notation["field"] = f"Z/{domain.characteristic()}"
    elif domain.is_GaussianRing or domain.is_GaussianField:
        request.notation.setdefault("field", "Q(i)")
    elif domain.is_AlgebraicField:
        request.adopt_field(f"Q({', '.join(str(root.as_expr()) for root in domain.orig_ext)})")


def read_polys(inputs: Sequence[Any], request: Request) -> tuple[PolyKind, Gates]:
    """Polynomials over one domain of numbers, in the same variables."""
    gens, domain = gens_and_domain(inputs[0])
    terms = [f.as_dict(native=True) if isinstance(f, sympy.Poly) else f for f in inputs]
    if domain.is_AlgebraicField:
        root = next(name for index in range(len(gens) + 1) if (name := f"a{index}") not in map(label, gens))
        modulus = " + ".join(f"({c})*{root}^{power}" for power, c in enumerate(domain.mod.to_list()[::-1]))
        request.adopt_field(f"Q({root})", generator=root, modulus=modulus)
        kind = PolyKind(gens, request, inputs[0])
        kind.constants[root] = domain.ext.as_expr()
        rows = [
            [((*key, power), part) for key, c in f.items() for power, part in enumerate(c.to_list()[::-1])]
            for f in terms
        ]
        return kind, kind.of_rows(rows, root)
    adopt_domain(domain, request)
    kind = PolyKind(gens, request, inputs[0])
    return kind, kind.of_rows(
        zip(f, map(int, f.values()), strict=True) if domain.is_FiniteField else f.items() for f in terms
    )


def read(inputs: Sequence[Any], request: Request) -> tuple[ExpressionKind, Gates]:
    rings = [gens_and_domain(f) for f in inputs if is_polynomial(f)]
    if rings and rings == rings[:1] * len(inputs) and request.variables is None:
        domain = rings[0][1]
        is_numerical = domain.is_ZZ or domain.is_QQ or domain.is_FiniteField or domain.is_AlgebraicField
        if is_numerical and not request.notation.keys() & ("generator", "modulus"):
            return read_polys(inputs, request)
    for domain in {domain for _, domain in rings}:
        adopt_domain(domain, request)
    circuit = Circuit()
    outputs = [output(circuit, f) for f in inputs]
    first = [*dict.fromkeys(gen for gens, _ in rings for gen in gens)]
    constants = {atom: text for atom in circuit.atoms if atom not in first and (text := radical_text(atom))}
    by_label = {label(atom): atom for atom in circuit.atoms} if request.variables else {}
    for item in request.variables or ():
        first.append(by_label.get(item, sympy.Symbol(item)) if isinstance(item, str) else item)
    if generator := generator_name(request, first):
        constants |= {
            atom: generator for atom in circuit.atoms if label(atom) == generator and atom not in first
        }
    rest = sorted(
        (atom for atom in circuit.atoms if atom not in constants and atom not in first), key=generator_order
    )
    variables = [*dict.fromkeys(first), *rest]
    like = (
        inputs[0]
        if rings == rings[:1] * len(inputs) and rings and not rings[0][1].is_AlgebraicField
        else None
    )
    kind = ExpressionKind(variables, request) if like is None else PolyKind(variables, request, like)
    kind.constants |= {name: atom for atom, name in constants.items()}
    names = {atom: name for name, atom in kind.variables.items()} | constants
    return kind, ([names[atom] for atom in circuit.atoms], circuit.gates, outputs)


def generator_name(request: Request, declared: list[Any]) -> str | None:
    """The name of the symbol that stands for the field's generator."""
    if "field" not in request.notation:
        return None
    variables = [
        name for name in map(label, declared) if len(name) == 1 and name.isascii() and name.islower()
    ]
    notation = _native.complete_notation(
        json.dumps(request.notation | {"variables": [*dict.fromkeys(variables)]})
    )
    generator: str | None = json.loads(notation)["generator"]
    return generator


def output(circuit: Circuit, f: Any) -> int:
    if isinstance(f, sympy.MatrixBase):
        if f.rows != f.cols or f.rows == 0:
            raise InputError(f"a determinant needs a square matrix, and this one is {f.rows} x {f.cols}")
        return circuit.push("determinant", [circuit.gate(entry) for entry in f])
    return circuit.gate(f.as_expr() if is_polynomial(f) else sympy.sympify(f, strict=True))
