"""Exact factorization of multivariate polynomials: text, SymPy, python-flint, dicts and black boxes.

>>> str(factor("2*x^3 - 8*x*y^2"))
'2*x*(x - 2*y)*(x + 2*y)'
"""

from ._calls import cofactors, factor, factor_black_box, factor_list, gcd
from ._errors import Error, InputError, InternalError, LimitError, ReadingWarning
from ._native import VERSION as __version__
from ._results import AbsoluteFactor, Factorization

__all__ = [
    "AbsoluteFactor",
    "Error",
    "Factorization",
    "InputError",
    "InternalError",
    "LimitError",
    "ReadingWarning",
    "__version__",
    "cofactors",
    "factor",
    "factor_black_box",
    "factor_list",
    "gcd",
]

# Tracebacks and pickles name the classes where users find them.
for _public in (AbsoluteFactor, Error, Factorization, InputError, InternalError, LimitError, ReadingWarning):
    _public.__module__ = __name__
