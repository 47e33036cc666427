"""The arguments and the result of `sympy.factor_list`."""

from __future__ import annotations

from collections import Counter
from functools import cmp_to_key
from typing import Any

import sympy
from sympy.polys.densebasic import dmp_from_dict

from ._errors import InputError
from ._options import Request, listed
from ._sympy import PolyKind, adopt_domain

PARTIAL = ("collect", "absolute", "candidates", "max_degree", "max_individual_degree", "max_terms")

# SymPy orders factors by their dense form. Past this degree or number of variables, ties stay as they are.
DENSE = 100


class DenominatorError(InputError, sympy.PolynomialError):  # type: ignore[misc]
    """Also the exception that SymPy raises for it."""


class Arguments:
    def __init__(self, f: Any, gens: tuple[Any, ...], options: dict[str, Any]) -> None:
        for key in options.keys() & PARTIAL:
            raise TypeError(f"factor_list has no place for the result of {key!r}; use factor")
        self.f = f if isinstance(f, sympy.Basic) else sympy.sympify(f, strict=not isinstance(f, str))
        self.frac, self.polys = options.pop("frac", False), options.pop("polys", None)
        gaussian, extension, domain = (options.pop(key, None) for key in ("gaussian", "extension", "domain"))
        roots = [sympy.I] * bool(gaussian) + (
            [] if extension is None or extension is True else listed(extension)
        )
        if roots:
            options["field"] = f"Q({', '.join(map(str, roots))})"
        if gens:
            options["variables"] = gens[0] if isinstance(gens[0], list | tuple) else gens
        self.request = Request(options)
        if domain is not None:
            adopt_domain(sympy.Options((), {"domain": domain}).domain, self.request)

    def shaped(self, kind: Any, solution: Any) -> tuple[Any, ...]:
        unit, factors = kind.constant(solution[0]), solution[1]
        above: list[tuple[Any, int]] = []
        below: list[tuple[Any, int]] = []
        for raw, times, _ in in_order(kind, factors):
            factor = kind.expression(raw) if self.polys is False else kind.polynomial(raw)
            if self.polys and not isinstance(factor, sympy.Poly):
                modulus = {"modulus": kind.characteristic} if kind.characteristic else {}
                factor = sympy.Poly(factor, *kind.variables.values(), **modulus)
            (above if times > 0 else below).append((factor, abs(times)))
        if below and not self.frac:
            raise DenominatorError("a polynomial is expected; for a rational function give frac=True")
        return (unit, above, below) if self.frac else (unit, above)


def in_order(kind: Any, factors: list[Any]) -> list[Any]:
    """SymPy sorts by degree, variables, multiplicity and dense form. It takes an expression's monomial apart first."""
    is_apart = [len(raw[1]) == 1 and not isinstance(kind, PolyKind) for raw, _, _ in factors]
    rows = [row for (raw, _, _), apart in zip(factors, is_apart, strict=True) if not apart for row in raw[1]]
    used = [place for place, exponents in enumerate(zip(*rows, strict=True)) if any(exponents)]
    keys = [
        (1, 1, abs(times)) if apart else (max(row[used[0]] for row in raw[1]), len(used), abs(times))
        for (raw, times, _), apart in zip(factors, is_apart, strict=True)
    ]
    counts = Counter(keys)

    def key(index: int) -> tuple[Any, ...]:
        raw, times, _ = factors[index]
        if counts[keys[index]] == 1:
            return (keys[index],)
        if is_apart[index]:
            return keys[index], [1, 0], cmp_to_key(sympy.Basic.compare)(kind.expression(raw) ** times)
        if len(raw[0]) != len(kind.variables) or len(used) > DENSE or max(map(max, raw[1])) > DENSE:
            return keys[index], []
        terms = {tuple(row[place] for place in used): c for row, c in raw[1].items()}
        return keys[index], dmp_from_dict(terms, len(used) - 1, sympy.ZZ)

    return [factors[index] for index in sorted(range(len(factors)), key=key)]
