"""The fields of the test, and FLINT's polynomial rings over them."""

from dataclasses import dataclass
from random import Random
from typing import Any

import flint

Poly = Any  # python-flint's polynomial types have no common base class
Ring = Any

WORD_PRIMES = [2**31 - 1, 2**50 - 27, 2**61 - 1, 2**64 - 59]
MULTI_WORD_PRIMES = [2**64 + 13, 2**127 - 1, 2**255 - 19, 2**521 - 1]
EXTENSIONS = [(2, 2), (2, 3), (2, 8), (2, 24), (3, 2), (3, 3), (3, 14), (5, 2), (17, 2), (101, 5), (32003, 2)]


@dataclass(frozen=True)
class Field:
    """Q if `p` is 0. An extension has a modulus, lowest coefficient first, in the generator `a`."""

    p: int
    modulus: tuple[int, ...] = ()

    @property
    def name(self) -> str:
        if self.modulus:
            return f"GF({self.p}^{len(self.modulus) - 1})"
        return f"GF({self.p})" if self.p else "Q"

    @property
    def modulus_text(self) -> str:
        return "+".join(f"{c}*a^{i}" for i, c in enumerate(self.modulus) if c)

    def ring(self, variables: list[str]) -> Ring:
        """Polynomials in `variables`, followed by `a` over an extension."""
        names = [*variables, "a"] if self.modulus else variables
        if self.p == 0:
            return flint.fmpq_mpoly_ctx.get(names, ordering="lex")
        if self.p < 2**64:
            return flint.nmod_mpoly_ctx.get(names, modulus=self.p, ordering="lex")
        return flint.fmpz_mod_mpoly_ctx.get(names, modulus=self.p, ordering="lex")

    def reduce(self, poly: Poly) -> Poly:
        """`poly` with the powers of the generator below the field's degree."""
        return poly % parse(self.modulus_text, poly.context()) if self.modulus else poly


def parse(text: str, ring: Ring) -> Poly:
    return type(ring.gen(0))(text, ring)


def random_field(rng: Random, extensions: bool) -> Field:
    if rng.random() < 0.05 and extensions:
        p, degree = rng.choice(EXTENSIONS)
        while True:
            modulus = [*(rng.randrange(p) for _ in range(degree)), 1]
            if [power for _, power in flint.nmod_poly(modulus, p).factor()[1]] == [1]:
                return Field(p, tuple(modulus))
    primes = [0, 2, 3, 5, 17, 32003, rng.choice(WORD_PRIMES), rng.choice(MULTI_WORD_PRIMES)]
    return Field(rng.choices(primes, [8, 3, 2, 1, 1, 2, 2, 1])[0])
