"""How polynomials cross to the engine and back: as text, or as terms. A kind holds no input, and pickles."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import InputError
from ._options import Request

Rows = dict[tuple[int, ...], int | Fraction]
Terms = tuple[list[str], Rows]
Gates = tuple[list[str], list[tuple[str, Any]], list[int]]

PLAIN_NAME = re.compile("[A-Za-z][A-Za-z0-9]*")


def terms_text(symbols: Sequence[str], rows: Rows) -> str:
    text = ""
    for exponents, coefficient in rows.items():
        powers = [
            name if power == 1 else f"{name}^{power}"
            for name, power in zip(symbols, exponents, strict=True)
            if power
        ]
        factors = powers if powers and abs(coefficient) == 1 else [str(abs(coefficient)), *powers]
        text += ((" + ", " - ") if text else ("", "-"))[coefficient < 0] + "*".join(factors)
    return text or "0"


class TextKind:
    """Text, and the base of the other kinds. A method takes a polynomial as the engine gives it."""

    def learn(self, notation: dict[str, Any]) -> None:
        """Hears in which field the engine has worked."""

    def polynomial(self, raw: Any) -> Any:
        return raw

    def constant(self, raw: Any) -> Any:
        return self.polynomial(raw)

    def with_root(self, raw: Any) -> Any:
        """A polynomial over an extension of the field."""
        return self.text(raw)

    def raw_monomial(self, names: list[str], powers: list[tuple[int, int]]) -> Any:
        return terms_text([names[index] for index, _ in powers], {tuple(power for _, power in powers): 1})

    def quotient(self, numerator: Any, denominator: Any) -> Any:
        return f"({self.text(numerator)})/({self.text(denominator)})"

    def variable(self, name: str) -> Any:
        return name

    def text(self, raw: Any) -> str:
        return str(raw)

    def respelt(self, text: str) -> str:
        """A text of the engine, with the caller's names."""
        return text

    def latex(self, raw: Any) -> str:
        return _native.latex(self.text(raw))


def read_text(inputs: Sequence[Any], request: Request) -> tuple[TextKind, str]:
    """Expressions, or one problem in JSON, as text or as a dict."""
    request.notation["collect"] = [str(name) for name in request.collect]
    if request.variables is not None:
        request.notation["variables"] = [str(name) for name in request.variables]
    if len(inputs) > 1:
        return TextKind(), json.dumps({"functions": [str(f) for f in inputs]})
    return TextKind(), json.dumps(inputs[0]) if isinstance(inputs[0], dict) else str(inputs[0])


class TermsKind(TextKind):
    """Dicts from exponents to coefficients, and the base of the other kinds that cross as terms."""

    def __init__(self, variables: Sequence[Any], labels: Sequence[str], request: Request) -> None:
        """A variable keeps its label as its name if that is plain and its own."""
        self.variables: dict[str, Any] = {}
        self.labels: dict[str, str] = {}
        taken = {*labels, request.notation.get("generator")}
        spare = (name for index in range(2 * len(labels) + 1) if (name := f"v{index}") not in taken)
        for variable, label in zip(variables, labels, strict=True):
            is_kept = PLAIN_NAME.fullmatch(label) and label not in self.variables and label != "I"
            name = label if is_kept else next(spare)
            self.variables[name], self.labels[name] = variable, label
        self.places = {name: place for place, name in enumerate(self.variables)}
        request.notation["variables"] = list(self.variables)
        chosen = [
            name for name in self.variables if any(self.is_named(name, item) for item in request.collect)
        ]
        if request.collect and not chosen:
            raise InputError("no name in `collect` is a variable of the input")
        request.notation["collect"] = chosen

    def is_named(self, name: str, item: Any) -> bool:
        """A name also stands for its indexed variables and its calls."""
        return str(item) in (self.labels[name], re.split(r"[(\[]", self.labels[name])[0])

    def grouped(self, raw: Terms) -> dict[tuple[int, ...], Rows]:
        """For the exponents of all variables, the terms of their coefficient in the symbols that follow those."""
        symbols, rows = raw
        places = [self.places[name] for name in symbols if name in self.places]
        groups: dict[tuple[int, ...], Rows] = {}
        for exponents, coefficient in rows.items():
            full = [0] * len(self.places)
            for place, exponent in zip(places, exponents, strict=False):
                full[place] = exponent
            groups.setdefault(tuple(full), {})[exponents[len(places) :]] = coefficient
        return groups

    def rows(self, raw: Terms) -> dict[tuple[int, ...], Any]:
        """A coefficient that is not rational is text."""
        if raw[0] == list(self.places):
            return raw[1]
        constants = [name for name in raw[0] if name not in self.places]
        rational = (0,) * len(constants)
        groups = self.grouped(raw).items()
        return {
            key: parts[rational] if [*parts] == [rational] else terms_text(constants, parts)
            for key, parts in groups
        }

    def polynomial(self, raw: Terms) -> Any:
        return dict(self.rows(raw))

    def constant(self, raw: Terms) -> Any:
        return next(iter(self.rows(raw).values()), 0)

    def raw_monomial(self, names: list[str], powers: list[tuple[int, int]]) -> Any:
        return [names[index] for index, _ in powers], {tuple(power for _, power in powers): 1}

    def variable(self, name: str) -> Any:
        return self.variables[name]

    def text(self, raw: Terms) -> str:
        return terms_text([self.labels.get(name, name) for name in raw[0]], raw[1])

    def respelt(self, text: str) -> str:
        return re.sub(r"\bv\d+\b", lambda name: self.labels.get(name[0], name[0]), text)

    def of_rows(self, inputs: Iterable[Iterable[tuple[Any, Any]]], *constants: str) -> Gates:
        return self.of_gates([("rows", rows) for rows in inputs], *constants)

    def of_gates(self, gates: list[tuple[str, Any]], *constants: str) -> Gates:
        return [*self.variables, *constants], gates, list(range(len(gates)))


def read_dicts(inputs: Sequence[dict[tuple[int, ...], Any]], request: Request) -> tuple[TextKind, Gates]:
    count = next((len(exponents) for f in inputs for exponents in f if isinstance(exponents, tuple)), 0)
    variables = request.variables or [f"x{index + 1}" for index in range(count)]
    kind = TermsKind(variables, [str(name) for name in variables], request)
    texts = list({c: None for f in inputs for c in f.values() if isinstance(c, str)})
    if not texts:
        return kind, kind.of_rows(f.items() for f in inputs)
    # Each coefficient in text is one more symbol.
    marks = {text: tuple(int(text == other) for other in texts) for text in texts}
    none = (0,) * len(texts)
    rows = [[(key + marks[c], 1) if c in marks else (key + none, c) for key, c in f.items()] for f in inputs]
    return kind, kind.of_rows(rows, *(f"({text})" for text in texts))
