"""The calls, for every kind of polynomial."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from . import _native
from ._errors import Error, ReadingWarning
from ._kinds import TextKind, read_dicts, read_text
from ._options import Options, Request
from ._results import Factorization

if TYPE_CHECKING:
    from typing_extensions import Unpack


def family(f: Any) -> str:
    """Looks at types by name, so that neither SymPy nor python-flint is imported for nothing."""
    # A class made at run time, such as SymPy's `Function("g")`, may have no module.
    packages = {base.__module__.partition(".")[0] for base in type(f).__mro__ if base.__module__}
    for package in packages & {"sympy", "flint"}:
        return package
    if isinstance(f, dict):
        return "text" if f and all(isinstance(key, str) for key in f) else "dict"
    if isinstance(f, str):
        return "text"
    if isinstance(f, int | Fraction):
        return "number"
    raise TypeError(
        f"expected text, a dict, or a polynomial of SymPy or python-flint, but found {type(f).__name__}"
    )


def read(inputs: Sequence[Any], request: Request) -> tuple[TextKind, Any]:
    found = {family(f) for f in inputs}
    if found - {"number"} == {"sympy"}:
        from . import _sympy

        return _sympy.read(inputs, request)
    if found == {"flint"}:
        from . import _flint

        return _flint.read(inputs, request)
    if found == {"dict"}:
        return read_dicts(inputs, request)
    if found <= {"text", "number"}:
        return read_text(inputs, request)
    raise TypeError(f"the polynomials must be of one kind, not {' and '.join(sorted(found))}")


def solve(
    task: Literal["factor", "collect", "gcd"], kind: TextKind, source: Any, request: Request
) -> tuple[dict[str, Any], Any]:
    """The complete notation, and the solution as the engine gives it."""
    try:
        stated, doubts, solution = _native.solve(
            task, source, json.dumps(request.notation), request.settings, request.timeout, request.threads
        )
    except Error as error:
        error.args = (kind.respelt(str(error)),)
        raise
    for doubt in doubts:
        warnings.warn(kind.respelt(doubt), ReadingWarning, stacklevel=3)
    notation = json.loads(stated)
    kind.learn(notation)
    return notation, solution


def factor(f: Any, **options: Unpack[Options]) -> Factorization:
    """Factors a polynomial or a rational function into irreducible polynomials.

    `f` is text, a SymPy expression, `Poly` or `Matrix` (its determinant), a python-flint polynomial, a dict from tuples
    of exponents to coefficients, or a problem of the JSON format as a dict. Factors come back as the same kind of
    object, in the same symbols or ring.

    The keywords are the flags of `sparsefactor factor`:

    - `field`, such as "GF(7)", "GF(2^8)", "Q(i)" or "Q(a)", with `generator` and `modulus`;
    - `variables` in their order, `functions` to take calls in text as variables, and `collect`;
    - the bounds `max_degree`, `max_individual_degree` and `max_terms`;
    - `square_free`, `absolute`, `candidates`, `strategy`, `points` and `seed`;
    - `timeout` in seconds, and `threads`, by default all cores.

    Raises `InputError` or `LimitError` if there is no result.

    >>> factor("2*x^2 - 8*y^2").factors
    [('x - 2*y', 1), ('x + 2*y', 1)]
    """
    request = Request(options)
    kind, source = read([f], request)
    return Factorization(
        kind, *solve("collect" if request.collect else "factor", kind, source, request), request.absolute
    )


def factor_black_box(
    function: Callable[[int, tuple[int, ...]], int | None],
    variables: str | Sequence[Any],
    /,
    **options: Unpack[Options],
) -> Factorization:
    """Factors a polynomial or a rational function that is known only by its values.

    `function(p, point)` returns the value at a tuple of integers modulo the prime `p`, or `None` at a pole. It runs on
    the caller's thread, and an exception from it ends the call. Factors come back as text. The keywords are those of
    `factor`.

    >>> str(factor_black_box(lambda p, point: point[0] ** 2 - point[1] ** 2, ["x", "y"]))
    '(x - y)*(x + y)'
    """
    if not callable(function):
        raise TypeError(f"a black box is a function, not {type(function).__name__}")
    request = Request({**options, "variables": variables})
    kind, _ = read_text([""], request)
    return Factorization(kind, *solve("factor", kind, function, request), request.absolute)


def gcd(*polynomials: Any, **options: Unpack[Options]) -> Any:
    """The greatest common divisor of several polynomials, or of a list of them, normalized like a factor.

    Of fractions it is that of the numerators over the least common multiple of the denominators. The polynomials and
    the keywords for the field, `timeout` and `threads` are as for `factor`.

    >>> gcd("2*x^2 - 2*y^2", "x*z + y*z")
    'x + y'
    """
    return common_divisor(polynomials, Request(options))[1]


def cofactors(*polynomials: Any, **options: Unpack[Options]) -> tuple[Any, ...]:
    """The `gcd`, followed by the exact quotient of each function by it.

    >>> cofactors("2*x^2 - 2*y^2", "x*z + y*z")
    ('x + y', '2*x - 2*y', 'z')
    """
    kind, divisor, quotients = common_divisor(polynomials, Request(options))
    return divisor, *map(kind.polynomial, quotients)


def common_divisor(functions: Sequence[Any], request: Request) -> tuple[TextKind, Any, list[Any]]:
    if len(functions) == 1 and isinstance(functions[0], list | tuple):
        functions = functions[0]
    if not functions:
        raise TypeError("a gcd needs at least one polynomial")
    kind, source = read(functions, request)
    _, (divisor, denominator, quotients) = solve("gcd", kind, source, request)
    return (
        kind,
        kind.polynomial(divisor) if denominator is None else kind.quotient(divisor, denominator),
        quotients,
    )


def factor_list(f: Any, *gens: Any, **options: Any) -> tuple[Any, ...]:
    """`sympy.factor_list`: a constant and a list of factors with their multiplicities, in SymPy's signs and order.

    It takes SymPy's `modulus`, `gaussian`, `extension`, `domain`, `frac` and `polys`, and the keywords of `factor`
    that leave the product whole. It needs SymPy.
    """
    from ._factor_list import Arguments

    arguments = Arguments(f, gens, options)
    kind, source = read([arguments.f], arguments.request)
    return arguments.shaped(kind, solve("factor", kind, source, arguments.request)[1])
