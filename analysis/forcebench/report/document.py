"""A page of tables and plots: one HTML file that needs no network, and each item as a file."""

import os
from collections.abc import Iterator, Sequence
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import repeat
from multiprocessing import get_context
from pathlib import Path

import jinja2
from markupsafe import Markup

from forcebench import __version__
from forcebench.basics import files, text
from forcebench.model.names import Name
from forcebench.report import plots, tables
from forcebench.report.plots import Plot
from forcebench.report.tables import Table
from forcebench.stats.ranking import Ranking

CHARTS_PER_WORKER = 6


@dataclass(frozen=True)
class Section:
    title: str
    items: Sequence[Table | Plot]
    text: str = ""
    ranking: Ranking | None = None  # What the filter box and the headlines lead to.
    facts: Sequence[tuple[str, str]] = ()


@dataclass
class Document:
    title: str
    subtitles: list[str]
    sections: list[Section]
    failures: list[tuple[str, str]] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    headlines: list[Ranking] = field(default_factory=list)
    _svg: dict[int, bytes] = field(default_factory=dict)

    def _drawn(self, plot: Plot, kind: str = "svg") -> bytes:
        # Imported here because Matplotlib is slow to load.
        from forcebench.report import charts

        if kind != "svg":
            return charts.draw(plot, kind)
        if id(plot) not in self._svg:
            self._svg[id(plot)] = charts.draw(plot, kind)
        return self._svg[id(plot)]

    def _draw_ahead(self) -> None:
        """Charts take most of a page's time, so many of them are drawn on several cores."""
        from forcebench.report import charts

        items = (item for section in self.sections for item in section.items)
        wanted = [i for i in items if not isinstance(i, Table) and id(i) not in self._svg]
        workers = min(len(os.sched_getaffinity(0)), len(wanted) // CHARTS_PER_WORKER)
        if workers < 2:
            return
        # Whatever fails here is drawn again in this process.
        with (
            suppress(OSError, BrokenProcessPool),
            ProcessPoolExecutor(workers, get_context("fork")) as pool,
        ):
            self._svg |= zip(
                map(id, wanted), pool.map(charts.draw, wanted, repeat("svg")), strict=True
            )

    def _inline(self, plot: Plot) -> Markup:
        svg = self._drawn(plot).decode()
        return Markup(svg[svg.index("<svg") :])

    def html(self) -> str:
        self._draw_ahead()
        environment = jinja2.Environment(
            loader=jinja2.PackageLoader("forcebench.report"),
            autoescape=True,
            undefined=jinja2.StrictUndefined,
            finalize=lambda value: value if isinstance(value, Markup) else text.printable(value),
            trim_blocks=True,
            lstrip_blocks=True,
        )
        environment.filters.update(
            figure=text.figure,
            factor=text.factor,
            slug=text.slug,
            colour=plots.colour,
            svg=self._inline,
        )
        environment.tests.update(
            table=lambda item: isinstance(item, Table), name=lambda value: isinstance(value, Name)
        )
        return environment.get_template("report.html").render(page=self, version=__version__)

    def attachments(self, plot_kinds: Sequence[str]) -> Iterator[tuple[str, str | bytes]]:
        taken: set[tuple[str, bool]] = set()
        for item in (item for section in self.sections for item in section.items):
            stem, is_table = text.slug(item.title), isinstance(item, Table)
            while (stem, is_table) in taken:
                stem += "_"
            taken.add((stem, is_table))
            if isinstance(item, Table):
                yield from (
                    (f"{stem}.{kind}", write(item)) for kind, write in tables.FORMATS.items()
                )
            else:
                yield from ((f"{stem}.{kind}", self._drawn(item, kind)) for kind in plot_kinds)

    def write(self, path: Path, plot_kinds: Sequence[str] = ("svg",)) -> Path:
        """Writes the page, and returns the folder of tables and plots beside it."""
        files.write_file(path, self.html())
        folder = path.with_name(f"{path.stem}-files")
        for name, content in self.attachments(plot_kinds):
            files.write_file(folder / name, content)
        return folder
