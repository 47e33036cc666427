"""The table and the chart of a comparison."""

import math
from dataclasses import dataclass

SYSTEMS = ["FLINT", "reading", "product", "papers", "Singular", "SymPy"]


def figure(value: float) -> str:
    """Three significant digits, without an exponent."""
    return f"{float(f'{value:.3g}'):,.{max(0, 2 - math.floor(math.log10(value)))}f}"


@dataclass(frozen=True)
class Row:
    family: str
    target: float
    ours: float
    # Seconds per problem, and whether the system was stopped there.
    rivals: dict[str, tuple[float, bool]]

    def ratio(self) -> float:
        return self.rivals["FLINT"][0] / self.ours

    def ratio_text(self) -> str:
        return ("> " if self.rivals["FLINT"][1] else "") + figure(self.ratio())

    def rival_text(self, system: str) -> str:
        if system not in self.rivals:
            return "-"
        seconds, stopped = self.rivals[system]
        if stopped and system != "FLINT":
            return "stopped"
        return ("> " if stopped else "") + figure(seconds * 1e3)

    def line(self) -> str:
        flint, *others = (self.rival_text(system) for system in SYSTEMS)
        cells = [self.family, figure(self.ours * 1e3), flint, self.ratio_text(), f"{self.target:g}", *others]
        return f"| {' | '.join(cells)} |"


def table(rows: list[Row]) -> str:
    """Times are in milliseconds."""
    head = f"| family | ours | FLINT | ratio | target | {' | '.join(SYSTEMS[1:])} |"
    return "\n".join([head, "|---" + "|--:" * (len(SYSTEMS) + 3) + "|", *(row.line() for row in rows)])


def chart(rows: list[Row]) -> str:
    """FLINT's time over ours as bars on a logarithmic scale, in SVG."""
    origin, decade, top, step = 300, 110, 40, 18
    bottom = top + step * len(rows)
    parts = [
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="820" height="{bottom + 30}" '
            'font-family="sans-serif" font-size="12">'
        ),
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{origin}" y="22" font-weight="bold">FLINT\'s time over ours, on one thread</text>',
    ]
    for power in range(5):
        x = origin + decade * power
        parts.append(f'<path d="M{x} {top}V{bottom}" stroke="#ccc"/>')
        parts.append(f'<text x="{x}" y="{bottom + 16}" text-anchor="middle">{10**power:,}</text>')
    for index, row in enumerate(sorted(rows, key=Row.ratio, reverse=True)):
        y, length = top + step * index, round(decade * math.log10(row.ratio()))
        colour = "#2b6cb0" if length >= 0 else "#c53030"
        label = row.ratio_text().replace(">", "&gt;")
        parts.append(f'<text x="220" y="{y + 13}" text-anchor="end">{row.family}</text>')
        parts.append(
            f'<rect x="{origin + min(length, 0)}" y="{y + 3}" width="{abs(length)}" height="12" fill="{colour}"/>'
        )
        parts.append(f'<text x="{origin + max(length, 0) + 5}" y="{y + 13}">{label}</text>')
    return "\n".join([*parts, "</svg>\n"])
