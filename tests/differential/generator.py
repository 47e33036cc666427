"""Seeded products of known pieces. A case depends only on the seed and its number."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations, permutations, product
from random import Random

import flint

from fields import Field, Poly, random_field

Monomial = Sequence[int]


@dataclass(frozen=True)
class Case:
    name: str
    field: Field
    variables: list[str]
    pieces: list[tuple[Poly, int]]
    expanded: Poly


class Builder:
    """Draws the polynomials of one case."""

    def __init__(self, rng: Random, field: Field) -> None:
        self.rng, self.field = rng, field
        self.n = rng.choice([1, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 8, 9, 10, 11, 12])
        self.variables = [f"x{i + 1}" for i in range(self.n)]
        self.ring = field.ring(self.variables)
        self.bits = rng.choices([1, 3, 14, 64, rng.randint(1, 1000)], [5, 6, 6, 1, 1])[0]
        # Pieces over the prime field may split only in the extension.
        self.coordinates = rng.choice([1, len(field.modulus) - 1, 2]) if field.modulus else 1

    def scalar(self) -> int:
        if self.field.p and self.bits > 3:
            return self.rng.randrange(1, self.field.p)
        value = self.rng.choice([-1, 1]) * self.rng.randrange(1, 2**self.bits)
        return (value % self.field.p or 1) if self.field.p else value

    def poly(self, monomials: Sequence[Monomial]) -> Poly:
        """Random non-zero coefficients on the monomials."""
        if not self.field.modulus:
            return self.ring.from_dict({tuple(monomial): self.scalar() for monomial in monomials})
        powers = range(self.coordinates)
        terms = [(*monomial, i) for monomial in monomials for i in self.rng.choices(powers, k=3)]
        return self.ring.from_dict({term: self.scalar() for term in terms})

    def monomial(self, degree: int, density: float) -> Monomial:
        return [self.rng.randint(1, degree) if self.rng.random() < density else 0 for _ in range(self.n)]

    def sparse(self, most_terms: int, degree: int) -> Poly:
        density = self.rng.uniform(0.15, 0.8) if self.n > 3 else 0.7
        return self.poly([self.monomial(degree, density) for _ in range(self.rng.randint(2, most_terms))])

    def variable(self) -> Poly:
        return self.ring.gen(self.rng.randrange(self.n))


# A shape prepares a case, and returns the function that draws its pieces.
Draw = Callable[[], Poly]


def sparse(b: Builder) -> Draw:
    terms, degree = b.rng.choice([2, 3, 5, 10, 25]), b.rng.choice([1, 2, 2, 3, 5, 8])
    return lambda: b.sparse(terms, degree)


def dense(b: Builder) -> Draw:
    def draw() -> Poly:
        used = b.rng.sample(range(b.n), min(b.n, 4))
        degree = b.rng.randint(1, [30, 7, 4, 3][len(used) - 1])
        ranges = [range(degree + 1 if i in used else 1) for i in range(b.n)]
        return b.poly([monomial for monomial in product(*ranges) if sum(monomial) <= degree])

    return draw


def shared_ends(b: Builder) -> Draw:
    """The first and last coefficients in one variable are products of a few common polynomials."""
    index = b.rng.randrange(b.n)
    y = b.ring.gen(index)

    def free_of_y() -> Poly:
        return b.poly([[e * (i != index) for i, e in enumerate(b.monomial(2, 0.4))] for _ in range(2)])

    common = [free_of_y() for _ in range(b.rng.randint(1, 3))]

    def draw() -> Poly:
        first, last = (math.prod(b.rng.choices(common, k=b.rng.randint(1, 2))) for _ in range(2))
        degree = b.rng.randint(1, 4)
        return first * y**degree + free_of_y() * y ** b.rng.randrange(degree) * (degree > 1) + last

    return draw


def homogeneous(b: Builder) -> Draw:
    """Sometimes with weights. The last variable has weight 1 and fills each term up."""
    weights = [b.rng.randint(1, 3) if b.rng.random() < 0.2 else 1 for _ in range(b.n - 1)]

    def draw() -> Poly:
        starts = [b.monomial(3, 0.5)[:-1] for _ in range(b.rng.randint(2, 8))]
        degrees = [sum(w * e for w, e in zip(weights, start, strict=True)) for start in starts]
        return b.poly([[*start, max(degrees) - d] for start, d in zip(starts, degrees, strict=True)])

    return draw


def norms(b: Builder) -> Draw:
    """Norms from extensions by radicals. Their images split further than they do."""

    def radicand() -> Poly:
        return b.rng.choice([b.ring.constant(b.scalar()), b.variable(), b.variable() + b.scalar()])

    def draw() -> Poly:
        u, v, r, s = b.sparse(3, 2), b.sparse(2, 1), radicand(), radicand()
        match b.rng.randrange(4):
            case 0:
                return u**2 - r * v**2
            case 1:
                return u**3 - r * v**3
            case 2:
                return u**4 + v**4
            case _:
                return (u**2 + r - s) ** 2 - 4 * r * u**2

    return draw


def inflated(b: Builder) -> Draw:
    """`x -> x^k`, often with the characteristic as `k`, in some pieces or in all."""
    choices = [1, 1, 2, 3, 4, 6, b.field.p if 0 < b.field.p < 20 else 2]
    images = [x ** (b.rng.choice(choices) if i < b.n else 1) for i, x in enumerate(b.ring.gens())]
    share = b.rng.choice([0.6, 1.0])
    return lambda: b.sparse(5, 2).compose(*images) if b.rng.random() < share else b.sparse(5, 2)


def high_degree(b: Builder) -> Draw:
    """Binomials, trinomials and a few longer pieces."""
    degree, terms = b.rng.choice([12, 12, 30, 30, 100]), b.rng.choice([2, 3, 3, 4])
    return lambda: b.sparse(terms, degree)


def colliding(b: Builder) -> Draw:
    """Pieces on products of a few monomials, with coefficients 1 and -1, so that terms merge and cancel."""
    b.bits, degree = 1, b.rng.choice([2, 6, 25])
    bases = [b.monomial(degree, 0.6) for _ in range(b.rng.randint(1, 3))]

    def monomial() -> Monomial:
        chosen = b.rng.choices(bases, k=b.rng.randint(0, 3))
        return [sum(base[i] for base in chosen) for i in range(b.n)]

    return lambda: b.poly([monomial() for _ in range(b.rng.randint(2, 4))])


def near_product(b: Builder) -> Draw:
    """A product with a small change, which is mostly irreducible."""
    return lambda: b.sparse(6, 3) * b.sparse(6, 3) + b.poly([b.monomial(2, 0.3)])


def linear_forms(b: Builder) -> Draw:
    """Short forms with small coefficients, as in denominators and Weyl's formula."""

    def draw() -> Poly:
        forms = [
            sum(b.rng.choice([-1, 1]) * b.variable() for _ in range(b.rng.randint(2, 3))) for _ in range(3)
        ]
        return math.prod(form + b.rng.randint(0, 1) for form in forms)

    return draw


def sign(order: Sequence[int]) -> int:
    return -1 if sum(i > j for i, j in combinations(order, 2)) % 2 else 1


def moore(b: Builder) -> Draw:
    """Over a small field, the product of all linear forms in a few others. Elsewhere the same determinant of powers."""
    q = b.field.p if 0 < b.field.p < 20 else 2
    most = min(b.n + 1, {2: 5, 3: 4, 5: 3}.get(q, 2) if b.field.p == q else 3)

    def draw() -> Poly:
        if b.rng.random() < 0.4:
            return b.sparse(3, 2)
        entries = b.rng.sample([*b.ring.gens()[: b.n], b.ring.constant(1)], b.rng.randint(2, most))

        orders = permutations(range(len(entries)))
        return sum(sign(order) * math.prod(x ** (q**k) for x, k in zip(entries, order)) for order in orders)

    return draw


def plane(b: Builder) -> Draw:
    """In two of the variables: full, or with few terms of high degree."""
    is_full, used = b.rng.random() < 0.5, b.rng.sample(range(b.n), min(b.n, 2))
    is_cheap = b.bits <= 64 and b.field.p < 2**64 and not b.field.modulus
    degree = b.rng.randint(4, (24 if is_full else 70) if is_cheap else 8)

    def monomial(exponents: Sequence[int]) -> Monomial:
        return [dict(zip(used, exponents)).get(i, 0) for i in range(b.n)]

    def draw() -> Poly:
        square = list(product(range(degree + 1), repeat=len(used)))
        return b.poly([*map(monomial, square if is_full else [(0, 0), *b.rng.choices(square, k=8)])])

    return draw


def discriminant(b: Builder) -> Draw:
    """Of a product, which has the square of a resultant as a factor."""

    def draw() -> Poly:
        u, v, w = (b.sparse(3, 1) for _ in range(3))
        return (u**2 - 4 * v) * (w**2 - u * w + v) ** 2

    return draw


SHAPES = [
    linear_forms,
    moore,
    plane,
    discriminant,
    sparse,
    sparse,
    sparse,
    dense,
    shared_ends,
    homogeneous,
    norms,
    inflated,
    high_degree,
    colliding,
    near_product,
]


def generate(seed: int, number: int, extensions: bool) -> Case:
    """Case `number` of a seed. GF(p^k) is among the fields only if `extensions` is set."""
    rng = Random(f"{seed}:{number}")
    field = random_field(rng, extensions)
    b, shape = Builder(rng, field), rng.choice(SHAPES)
    draw = shape(b)
    most_terms = rng.choice([60, 200, 200, 600, 2000]) // (3 if b.bits > 64 else 1)
    # Where terms collide, a product has far fewer than its pieces' lengths suggest.
    collisions = 1000 if shape is plane else 20
    powers = [1] * rng.choice([5, 30]) + [2, 2, 3, field.p if 0 < field.p < 6 else 4]
    expanded, pieces = b.poly([b.monomial(3, rng.choice([0, 0, 0.3]))]), list[tuple[Poly, int]]()
    if field.p == 0 and rng.random() < 0.1:
        expanded *= flint.fmpq(1, rng.randint(2, 1000))
    pieces.append((expanded, 1))
    for _ in range(rng.choice([1, 2, 2, 2, 3, 3, 4, 5, 6, 7, 8])):
        piece, power = field.reduce(draw()), rng.choice(powers)
        power = power if len(piece) <= 12 else min(power, 2)
        if (
            piece.is_zero()
            or len(pieces) > 1
            and len(expanded) * len(piece) ** power > collisions * most_terms
        ):
            continue
        larger = field.reduce(expanded * piece**power)
        if len(pieces) == 1 or len(larger) <= most_terms:
            expanded = larger
            pieces.append((piece, power))
    return Case(f"{seed}-{number}-{shape.__name__}", field, b.variables, pieces, expanded)
