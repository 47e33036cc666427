from collections.abc import Callable
from typing import Any, Literal

VERSION: str

def solve(
    task: Literal["factor", "collect", "gcd"],
    source: str | tuple[list[str], list[tuple[str, Any]], list[int]] | Callable[..., Any],
    notation: str,
    options: str,
    timeout: float | None,
    threads: int | None,
) -> tuple[str, list[str], Any]:
    """Returns the complete notation, the warnings and the solution. Notations and options are JSON.

    A source is text, a black box, or symbols with gates and outputs. The polynomials of the solution are then text,
    text, or symbols with a dict from their exponents to coefficients.
    """

def complete_notation(notation: str) -> str: ...
def latex(text: str) -> str: ...
def command_line(arguments: list[str]) -> int: ...
