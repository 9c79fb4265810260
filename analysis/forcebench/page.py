"""The HTML report: one file that needs no network."""

import shlex

import jinja2
from markupsafe import Markup

from forcebench import __version__, charts, text
from forcebench.names import Work
from forcebench.ranking import headlines, rank
from forcebench.results import Result

CONTEXT_LABELS = {
    "cpu": "CPU",
    "num_cpus": "Logical CPUs",
    "microcode": "Microcode",
    "governor": "Governor",
    "gather_mitigation": "Gather mitigation",
    "cycle_source": "Cycle source",
    "host_name": "Host",
    "compiler": "Compiler",
    "flags": "Flags",
    "build_type": "Build type",
    "version": "Version",
    "commit": "Commit",
    "date": "Date",
}


def _as_text(value: object) -> object:
    return value if isinstance(value, Markup) else text.printable(value)


def render(result: Result) -> str:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("forcebench"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_as_text,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        figure=text.figure,
        factor=text.factor,
        percent=text.percent,
        exponent=text.exponent,
        shell=shlex.join,
        colour=charts.colour,
        chart=lambda ranking: Markup(charts.ranking_chart(ranking)),
    )
    rankings = rank(result.measurements)
    context = result.context
    return environment.get_template("report.html").render(
        result=result,
        context=context,
        suite=context.get("suite"),
        rankings=rankings,
        headlines=headlines(rankings),
        facts=[(label, context[key]) for key, label in CONTEXT_LABELS.items() if key in context],
        Work=Work,
        version=__version__,
    )
