"""Charts, as SVG elements to place in a page."""

import io
import warnings

import matplotlib.style
from matplotlib.figure import Figure

from forcebench.ranking import Ranking
from forcebench.text import factor, figure, printable

LEADERS = 8
# Okabe and Ito's palette, which colour-blind readers can tell apart.
ISA_COLOURS = {
    "avx512": "#0072b2",
    "avx2": "#009e73",
    "avx": "#56b4e9",
    "sse4": "#e69f00",
    "sse2": "#d55e00",
    "portable": "#cc79a7",
    "neon": "#009e73",
    "sve": "#0072b2",
}
OTHER_COLOUR = "#8a929c"
ROW_INCHES = 0.26
AXIS_INCHES = 0.55


def colour(isa: str) -> str:
    return ISA_COLOURS.get(isa, OTHER_COLOUR)


def ranking_chart(ranking: Ranking) -> str:
    """A bar for each kernel of the ranking's shortlist."""
    rows = ranking.shortlist(LEADERS)
    per_pair = all(row.ns_per_pair for row in rows)
    values = [row.ns_per_pair or 0 if per_pair else row.time_ns / 1e3 for row in rows]
    names = ["/".join([row.name.family, *row.name.axes, f"isa:{row.name.isa}"]) for row in rows]
    labels = [
        figure(value) + (f"  ({factor(ranking.speed_up(row))})" if ranking.baseline else "")
        for row, value in zip(rows, values, strict=True)
    ]
    settings = {
        "svg.fonttype": "none",
        "svg.hashsalt": printable(ranking.title),
        "text.parse_math": False,
        "font.size": 9,
    }
    # From the defaults, since the user's matplotlibrc could send the labels through LaTeX.
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        # The browser draws the text, with its own fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        height = ROW_INCHES * len(rows) + AXIS_INCHES
        chart = Figure(figsize=(10, height))
        chart.subplots_adjust(left=0.42, right=0.99, top=1, bottom=AXIS_INCHES / height)
        axes = chart.add_subplot()
        bars = axes.barh(range(len(rows)), values, height=0.72)
        for bar, row in zip(bars, rows, strict=True):
            bar.set(color=colour(row.name.isa))
            if row.name.approximate:
                bar.set(facecolor="white", hatch="////")
        axes.bar_label(bars, labels, padding=4)
        axes.set_yticks(range(len(rows)), [printable(name) for name in names])
        axes.set(xlim=(0, max(values) * 1.2), ylim=(len(rows) - 0.5, -0.5), axisbelow=True)
        unit = "ns per useful pair" if per_pair else "µs per evaluation"
        axes.set_xlabel(f"{unit} (speed-up over scalar); shorter is faster")
        axes.tick_params(length=0)
        axes.grid(axis="x", color="#e3e6ea")
        axes.spines[:].set_visible(False)
        svg = io.StringIO()
        no_metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        chart.savefig(svg, format="svg", metadata=no_metadata, transparent=True)
    text = svg.getvalue()
    return text[text.index("<svg") :]
