"""The arguments and the result of `sympy.factor_list`."""

from __future__ import annotations

from collections import Counter
from typing import Any

import sympy
from sympy.polys.densebasic import dmp_from_dict

from ._errors import InputError
from ._kinds import Terms
from ._options import Request, listed
from ._sympy import adopt_domain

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
        roots = [sympy.I] * bool(gaussian) + ([] if extension is None or extension is True else listed(extension))
        if roots:
            options["field"] = f"Q({', '.join(map(str, roots))})"
        if gens:
            options["variables"] = gens[0] if isinstance(gens[0], list | tuple) else gens
        self.request = Request(options)
        if domain is not None:
            adopt_domain(sympy.Options((), {"domain": domain}).domain, self.request)

    def shaped(self, kind: Any, solution: Any) -> tuple[Any, ...]:
        unit, factors = kind.constant(solution[0]), solution[1]
        keys = [(max((row[0] for row in raw[1]), default=0), abs(times)) for raw, times, _ in factors]
        counts = Counter(keys)
        keyed = [(key, dense(kind, raw) if counts[key] > 1 else [], index) for index, (key, (raw, _, _)) in enumerate(zip(keys, factors, strict=True))]
        above: list[tuple[Any, int]] = []
        below: list[tuple[Any, int]] = []
        for *_, index in sorted(keyed):
            raw, times, _ = factors[index]
            factor = kind.expression(raw) if self.polys is False else kind.polynomial(raw)
            if self.polys and not isinstance(factor, sympy.Poly):
                modulus = {"modulus": kind.characteristic} if kind.characteristic else {}
                factor = sympy.Poly(factor, *kind.variables.values(), **modulus)
            (above if times > 0 else below).append((factor, abs(times)))
        if below and not self.frac:
            raise DenominatorError("a polynomial is expected; for a rational function give frac=True")
        return (unit, above, below) if self.frac else (unit, above)


def dense(kind: Any, raw: Terms) -> Any:
    symbols, rows = raw
    if len(symbols) != len(kind.variables) or len(symbols) > DENSE or max(map(max, rows)) > DENSE:
        return []
    return dmp_from_dict(rows, len(symbols) - 1, sympy.ZZ)
