"""`factor_list` against SymPy's, on seeded products in symbols with awkward names. SEED chooses other ones."""

import os
from random import Random

import pytest
import sympy
from sympy import Dummy, Function, IndexedBase, Mul, Rational, Symbol

import sparsefactor

NAMES = "x y z x[1] lambda I E S N pi gamma sin sqrt x_1 x_{1} x1 x10 x2 α 2x a+b v0 v1 i a e3 f(x) xy x' oo Mod id"
ATOMS = [
    *map(Symbol, [*NAMES.split(), "a b", "#", '"', "\\alpha", "x,y"]),
    Symbol("t", positive=True),
    Symbol("n", integer=True),
    Dummy("d"),
    IndexedBase("A")[1, 2],
    Function("g")(Symbol("w")),
    sympy.sin(Symbol("u")),
    sympy.pi,
]


def product(rng):
    atoms = rng.sample(ATOMS, rng.randint(1, 4))

    def term():
        return Rational(rng.randint(-9, 9) or 1, rng.choice([1, 1, 1, 2, 3])) * Mul(
            *(a ** rng.randint(0, 2) for a in atoms)
        )

    pieces = [
        sum(term() for _ in range(rng.randint(1, 3))) ** rng.choice([1, 1, 1, 2])
        for _ in range(rng.randint(1, 3))
    ]
    return sympy.expand(Mul(*pieces))


@pytest.mark.parametrize("block", range(10))
def test_constants_factors_and_signs_agree(block):
    rng = Random(f"{os.environ.get('SEED', '1')}/{block}")
    for _ in range(100):
        f = product(rng)
        (unit, factors), (their_unit, theirs) = sparsefactor.factor_list(f), sympy.factor_list(f)
        # SymPy leaves a constant such as pi^2 whole, and sorts the factors of a monomial apart.
        if f.has(sympy.pi) and f.has(Symbol("pi")):
            # Its order of variables that print alike, and so its signs, change with Python's hash seed.
            assert not f.is_Add or {(g, m) for g, m in factors} <= {
                (s * g, m) for g, m in theirs for s in (1, -1)
            }
        elif f.is_Add and f.free_symbols:
            assert (unit, factors) == (their_unit, theirs), f
        elif not f.has(sympy.pi):
            assert (unit, dict(factors)) == (their_unit, dict(theirs)), f
        assert sympy.expand(unit * Mul(*(g**m for g, m in factors)) - f) == 0


@pytest.mark.parametrize("atom", ATOMS, ids=str)
def test_an_atom_alone_is_its_own_factor(atom):
    assert sparsefactor.factor(atom).factors == [(atom, 1)]
    assert sparsefactor.factor_list(atom) == (1, [(atom, 1)])
    assert sparsefactor.gcd(atom, atom**2 + atom) == atom
