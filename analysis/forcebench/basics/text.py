"""Figures and users' text, written the same way in the terminal, the page and the charts."""

import math
import re

ABSENT = "-"


def printable(text: object) -> str:
    """Spells out control characters and the undecodable bytes of file names."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def figure(value: float | None, digits: int = 3) -> str:
    """So many significant digits, without an exponent."""
    if value is None:
        return ABSENT
    magnitude = math.floor(math.log10(abs(float(f"{value:.{digits}g}")))) if value else 0
    return f"{value:.{max(0, digits - 1 - magnitude)}f}"


def factor(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.{2 if value < 9.995 else 1}f}x"


def fine_factor(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.{3 if value < 1.9995 else 2}f}x"


def percent(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.0%}"


def margin(share: float | None) -> str:
    if share is None:
        return ABSENT
    return f"±{share:.{1 if share < 0.0995 else 0}%}" if share < 0.995 else "noisy"


def change(ratio: float | None) -> str:
    """A ratio as a signed percentage."""
    if ratio is None:
        return ABSENT
    return f"{ratio - 1:+.{1 if abs(ratio - 1) < 0.995 else 0}%}"


def count(value: float | None) -> str:
    return ABSENT if value is None else f"{value:,.0f}"


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return (
        f"{minutes // 60}:{minutes % 60:02}:{rest:02}" if minutes >= 60 else f"{minutes}:{rest:02}"
    )


def slug(text: str) -> str:
    """Fit for a file's name, an HTML id or an axis value."""
    return re.sub(r"[^A-Za-z0-9+_]+", "-", text).strip("-")[:80].lower() or "x"


def exponent(value: float | None) -> str:
    return ABSENT if value is None else f"{value:.0e}"
