"""Figures and users' text, written the same way in the terminal, the page and the charts."""

import math

ABSENT = "-"


def printable(text: object) -> str:
    """Spells out control characters and the undecodable bytes of file names."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def figure(value: float | None) -> str:
    """Three significant digits, without an exponent."""
    if value is None:
        return ABSENT
    magnitude = math.floor(math.log10(float(f"{value:.3g}"))) if value > 0 else 0
    return f"{value:.{max(0, 2 - magnitude)}f}"


def factor(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.{2 if value < 9.995 else 1}f}x"


def percent(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.0%}"


def exponent(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.0e}"
