"""What `factor` returns."""

from __future__ import annotations

import json
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from ._kinds import TextKind


@dataclass(frozen=True)
class AbsoluteFactor:
    """One of `conjugates` factors over the algebraic closure. `generator` names a root of `modulus`.

    The last three are `None` if the factor is absolutely irreducible.
    """

    conjugates: int
    generator: str | None = None
    modulus: Any = None
    polynomial: Any = None


class Factorization:
    """The input is `unit` times each of `factors` to its multiplicity, if the result is `complete`."""

    unit: Any
    """A constant. `None` with `collect`."""
    factors: list[tuple[Any, int]]
    """Distinct irreducible polynomials with their multiplicities, which are negative in a denominator."""
    complete: bool
    """False if a bound has left factors out."""
    certainty: Literal["proved", "probable"]
    error_bound: float | None
    """The most that the chance of a probable result being wrong can be."""
    assumed_degree: int | None
    """The degree of a black box up to which `error_bound` holds, if it assumes one."""
    field: str
    generator: str | None
    modulus: str | None
    variables: list[Any]
    absolute: list[AbsoluteFactor] | None
    """With `absolute`, how each factor splits."""
    candidates: dict[str, Any] | None
    """With `candidates`, the keys that the command adds for them."""
    collected: list[tuple[Any, Factorization]] | None
    """With `collect`, each monomial with its factored coefficient, in the place of `unit` and `factors`."""

    def __init__(self, kind: TextKind, notation: dict[str, Any], solution: Any, absolute: bool) -> None:
        self._kind, self._notation, self._solution, self._absolute = kind, notation, solution, absolute
        self.field, self.generator, self.modulus = (
            notation["field"],
            notation["generator"],
            notation["modulus"],
        )
        self.variables = [kind.variable(name) for name in notation["variables"]]
        self.absolute = self.candidates = self.collected = None
        if isinstance(solution, list):
            self._collect(solution)
        else:
            unit, factors, self.complete, self.error_bound, self.assumed_degree, candidates = solution
            self.unit = kind.constant(unit)
            self.factors = [(kind.polynomial(raw), multiplicity) for raw, multiplicity, _ in factors]
            if absolute:
                self.absolute = [self._split(own) for _, _, own in factors]
            if candidates:
                self.candidates = json.loads(candidates, object_hook=self._respelt)
        self.certainty = "proved" if self.error_bound is None else "probable"

    def _collect(self, solution: list[tuple[list[tuple[int, int]], Any]]) -> None:
        parts = [Factorization(self._kind, self._notation, raw, self._absolute) for _, raw in solution]
        monomials = [
            self._kind.polynomial(self._kind.raw_monomial(self._notation["variables"], powers))
            for powers, _ in solution
        ]
        self.unit, self.factors, self.collected = None, [], list(zip(monomials, parts, strict=True))
        self.complete = all(part.complete for part in parts)
        self.error_bound = min(sum(part.error_bound or 0.0 for part in parts), 1.0) or None
        self.assumed_degree = parts[0].assumed_degree if parts else None

    def _split(self, raw: tuple[int, str, Any, Any] | None) -> AbsoluteFactor:
        return AbsoluteFactor(*raw[:2], *map(self._kind.with_root, raw[2:])) if raw else AbsoluteFactor(1)

    def _respelt(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {key: self._respelt(item) for key, item in value.items()}
        if isinstance(value, list):
            return [item if isinstance(item, dict) else self._respelt(item) for item in value]
        return self._kind.respelt(value) if isinstance(value, str) else value

    def __reduce__(self) -> tuple[Any, ...]:
        return Factorization, (self._kind, self._notation, self._solution, self._absolute)

    def _compared(self) -> tuple[Any, ...]:
        return (
            self.field,
            self.modulus,
            self.unit,
            self.factors,
            self.complete,
            self.error_bound,
            self.absolute,
            self.collected,
        )

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Factorization) and self._compared() == other._compared()

    def __repr__(self) -> str:
        shown = ("unit", "factors") if self.collected is None else ("collected",)
        fields = (f"{key}={getattr(self, key)!r}" for key in (*shown, "field", "complete", "certainty"))
        return f"Factorization({', '.join(fields)})"

    def _written(self, write: Callable[[Any], str], bracket: str, power: str, times: str) -> str:
        if self.collected is not None:
            names, kind = self._notation["variables"], self._kind
            monomials = (write(kind.raw_monomial(names, powers)) for powers, _ in self._solution)
            parts = (
                bracket.format(part._written(write, bracket, power, times)) for _, part in self.collected
            )
            return " + ".join(map(times.join, zip(monomials, parts, strict=True))) or "0"
        unit, factors = write(self._solution[0]), self._solution[1]
        texts = [] if unit == "1" and factors else [bracket.format(unit) if " " in unit else unit]
        for raw, multiplicity, _ in factors:
            text = write(raw)
            text = text if text.isalnum() else bracket.format(text)
            texts.append(text if multiplicity == 1 else power.format(text, multiplicity))
        return times.join(texts)

    def __str__(self) -> str:
        """The product, as an expression."""
        return self._written(self._kind.text, "({})", "{}^{}", "*")

    def _repr_latex_(self) -> str:
        text = self._written(self._kind.latex, r"\left({}\right)", "{}^{{{}}}", r" \, ")
        rest = "" if self.complete else r" \cdots"
        return rf"$\displaystyle {text}{rest}$"
