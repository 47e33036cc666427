"""The keywords that every call takes."""

from __future__ import annotations

import json
import operator
from collections.abc import Mapping, Sequence
from typing import Any, Literal, TypedDict

from ._errors import InputError


class Options(TypedDict, total=False):
    """The flags of the command, as keywords. `None` is the default of each."""

    field: str | int | None
    generator: Any
    modulus: Any
    variables: str | Sequence[Any] | None
    functions: bool | None
    collect: Any
    max_degree: int | None
    max_individual_degree: int | None
    max_terms: int | None
    square_free: bool | None
    absolute: bool | None
    candidates: (
        bool | Literal["polynomials", "circuits", "constant-depth", "formulas", "branching-programs"] | None
    )
    strategy: Literal["auto", "papers"] | None
    points: Literal["seeded", "ks"] | None
    seed: int | None
    timeout: float | None
    threads: int | None


COUNTS = ("max_degree", "max_individual_degree", "max_terms", "seed", "threads")


def listed(names: Any) -> list[Any]:
    """The items of a sequence, one item alone, or the names in a text such as "x, a[1,2]"."""
    if not isinstance(names, str):
        return list(names) if isinstance(names, list | tuple | set | frozenset) else [names]
    items, depth = [""], 0
    for character in names:
        depth += (character in "([{") - (character in ")]}")
        if character == "," and depth == 0:
            items.append("")
        else:
            items[-1] += character
    return [item.strip() for item in items]


class Request:
    """Checked options. The kind of the input completes `notation`."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        for unknown in options.keys() - Options.__annotations__.keys():
            raise TypeError(f"unexpected keyword argument {unknown!r}")
        given = {key: value for key, value in options.items() if value is not None}
        for key in given.keys() & COUNTS:
            given[key], least = operator.index(given[key]), int(key == "threads")
            if not least <= given[key] < 2**64:
                raise InputError(f"`{key}` must be at least {least}, and below 2^64")
        self.timeout: float | None = given.pop("timeout", None)
        if self.timeout is not None and not self.timeout > 0:
            raise InputError("`timeout` must be a positive number of seconds")
        self.threads: int | None = given.pop("threads", None)
        self.variables = listed(given.pop("variables")) if "variables" in given else None
        self.collect = listed(given.pop("collect", ()))
        self.notation: dict[str, Any] = {"functions": bool(given.pop("functions", False))}
        self.notation |= {
            key: str(given.pop(key)) for key in given.keys() & ("field", "generator", "modulus")
        }
        if "field" not in self.notation and self.notation.get("modulus", "").isdigit():
            self.notation["field"] = f"Z/{self.notation.pop('modulus')}"
        if form := given.pop("candidates", None):
            given["candidates"] = "polynomials" if form is True else str(form).replace("-", "_")
        if given.get("points") == "ks":
            given["points"] = "klivans_spielman"
        self.absolute = bool(given.get("absolute"))
        self.settings = json.dumps(given)

    def adopt_field(self, field: str, **rest: str) -> None:
        """Takes the field of a polynomial whose coefficients are not just rational numbers."""
        if self.notation.keys() & ("generator", "modulus") or self.notation.get("field", field) != field:
            raise InputError(f"this polynomial is over {field}, so no other field can be given")
        self.notation |= {"field": field, **rest}
