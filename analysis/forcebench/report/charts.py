"""Draws plots as SVG or PDF."""

import io
import warnings

import matplotlib.style
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from forcebench.basics.text import figure, printable
from forcebench.report.plots import GREY, PALETTE, BarPlot, LinePlot, Plot

WIDTH_INCHES = 10
ROW_INCHES = 0.26
AXIS_INCHES = 0.55
LEGEND_INCHES = 0.3
CHARACTER_INCHES = 0.066
GRID = "#e3e6ea"
MOST_TICKS = 24
NO_METADATA: dict[str, dict[str, None]] = {
    "svg": dict.fromkeys(("Creator", "Date", "Format", "Type")),
    "pdf": dict.fromkeys(("Creator", "Producer", "CreationDate")),
}


def _label(text: str) -> str:
    """Matplotlib leaves a label that starts with an underscore out of the legend."""
    return f" {printable(text)}"


def _bars(plot: BarPlot) -> Figure:
    rows, abreast = len(plot.names), 1 if plot.stacked else len(plot.series)
    legend = LEGEND_INCHES * ((len(plot.series) + 2) // 3) if len(plot.series) > 1 else 0
    height = ROW_INCHES * rows * max(1, 0.7 * abreast) + AXIS_INCHES + legend
    names = [printable(name) for name in plot.names]
    left = min(max(CHARACTER_INCHES * max(map(len, names)) / WIDTH_INCHES + 0.02, 0.2), 0.65)
    chart = Figure(figsize=(WIDTH_INCHES, height))
    chart.subplots_adjust(left, AXIS_INCHES / height, 0.99, 1 - legend / height)
    axes = chart.add_subplot()
    thickness = 0.76 / abreast
    starts, longest = [0.0] * rows, 0.0
    for index, series in enumerate(plot.series):
        shift = 0 if plot.stacked else (index - (abreast - 1) / 2) * thickness
        values = [max(value or 0, 0) for value in series.values]
        bars = axes.barh(
            [row + shift for row in range(rows)],
            values,
            height=thickness,
            left=starts,
            color=series.colours or PALETTE[index % len(PALETTE)],
            label=_label(series.label),
        )
        for bar, hatched in zip(bars, series.hatched, strict=False):
            if hatched:
                bar.set(edgecolor=bar.get_facecolor(), facecolor="white", hatch="////")
        if plot.stacked:
            starts = [start + value for start, value in zip(starts, values, strict=True)]
        else:
            axes.bar_label(bars, series.texts or [figure(v) for v in series.values], padding=4)
        longest = max(longest, *values, *starts)
    axes.set_yticks(range(rows), names)
    characters = max((len(text) for series in plot.series for text in series.texts), default=0)
    for_texts = (characters + 2) * CHARACTER_INCHES / (WIDTH_INCHES * (0.99 - left))
    room = max(1.2, 1 / (1 - min(for_texts, 0.5)))
    axes.set(xlim=(0, longest * room or 1), ylim=(rows - 0.5, -0.5), axisbelow=True)
    axes.set_xlabel(printable(plot.x_label))
    axes.tick_params(length=0)
    axes.grid(axis="x", color=GRID)
    axes.spines[:].set_visible(False)
    if legend:
        chart.legend(loc="upper right", ncols=3, frameon=False, borderaxespad=0)
    return chart


def _lines(plot: LinePlot) -> Figure:
    longest = max(len(line.label) for line in plot.lines)
    right = max(0.92 - CHARACTER_INCHES * longest / WIDTH_INCHES, 0.45)
    chart = Figure(figsize=(WIDTH_INCHES, max(3.6, 0.21 * len(plot.lines) + 0.4)))
    chart.subplots_adjust(0.07, 0.32 if plot.x_ticks else 0.14, right, 0.93)
    axes = chart.add_subplot()
    for index, line in enumerate(plot.lines):
        x, y = zip(*line.points, strict=True)
        shade = line.colour or PALETTE[index % len(PALETTE)]
        style = line.style.replace("o", "os^Dv"[index // len(PALETTE) % 5])
        axes.plot(x, y, style, color=shade, markersize=4, label=_label(line.label))
        if line.errors:
            axes.errorbar(x, y, list(zip(*line.errors, strict=True)), fmt="none", color=shade)
    axes.set(xscale="log" if plot.log_x else "linear", yscale="log" if plot.log_y else "linear")
    for axis, logarithmic in ((axes.xaxis, plot.log_x), (axes.yaxis, plot.log_y)):
        if logarithmic:
            low, high = axis.get_view_interval()
            axis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
            axis.set_minor_formatter(NullFormatter())
    if not plot.log_y and min(y for line in plot.lines for _, y in line.points) > 0:
        axes.set_ylim(0, axes.get_ylim()[1] * 1.05)
    for label, position in plot.marks.items():
        axes.axvline(position, color=GREY, linestyle=":")
        axes.text(position, 1.01, label, transform=axes.get_xaxis_transform(), ha="center")
    if plot.x_ticks:
        ticks = range(0, len(plot.x_ticks), len(plot.x_ticks) // MOST_TICKS + 1)
        axes.set_xticks(ticks, [printable(plot.x_ticks[n]) for n in ticks], rotation=40, ha="right")
    axes.set(xlabel=printable(plot.x_label), ylabel=printable(plot.y_label), axisbelow=True)
    axes.grid(color=GRID)
    axes.spines[["top", "right"]].set_visible(False)
    axes.legend(loc="upper left", bbox_to_anchor=(1.01, 1), frameon=False, borderaxespad=0)
    return chart


def draw(plot: Plot, kind: str) -> bytes:
    settings = {
        "svg.fonttype": "none",
        "svg.hashsalt": printable(plot.title),
        "pdf.fonttype": 42,
        "text.parse_math": False,
        "font.size": 9,
    }
    # From the defaults, since the user's matplotlibrc could send the labels through LaTeX.
    with matplotlib.style.context(["default", settings]), warnings.catch_warnings():
        # The browser draws the text, with its own fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        chart = _bars(plot) if isinstance(plot, BarPlot) else _lines(plot)
        content = io.BytesIO()
        chart.savefig(content, format=kind, metadata=NO_METADATA[kind])
    return content.getvalue()
