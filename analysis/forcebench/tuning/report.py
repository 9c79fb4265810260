"""The JSON of `forcebench tune`, and its text."""

from dataclasses import asdict

from forcebench.basics.text import count, figure, fine_factor
from forcebench.model import averages
from forcebench.model.results import Json
from forcebench.report.tables import Column, Table, Value
from forcebench.stats.estimates import ratio_of_turns
from forcebench.tuning.runs import Setting, Simulation
from forcebench.tuning.tuner import Outcome

FEW_SEARCHES = 3


def record(outcome: Outcome, simulation: Simulation, budget: float) -> Json:
    def side(setting: Setting) -> Json:
        runs = outcome.runs[setting]
        return {
            "command": simulation.command(setting, runs[0]["steps"]),
            **{key: runs[0][key] for key in ("kernel", "skin", "rebuilds")},
            "seconds": [run["seconds"]["total"] for run in runs],
        }

    def with_causes(causes: dict[Setting, str]) -> list[Json]:
        return [setting.given | {"cause": cause} for setting, cause in causes.items()]

    run = outcome.runs[outcome.default][0]
    result = {key: run[key] for key in ("schema_version", "context", "case", "atoms", "steps")}
    result |= {"budget_seconds": budget, "default": side(outcome.default), "better": False}
    if simulation.drift_tolerance is not None:
        result["drift_tolerance"] = simulation.drift_tolerance
    if outcome.pick != outcome.default:
        result["pick"] = side(outcome.pick)
        gain = ratio_of_turns(result["default"]["seconds"], result["pick"]["seconds"])
        result |= {"gain": asdict(gain), "better": gain.above(1)}
    return result | {
        "command": result["pick" if result["better"] else "default"]["command"],
        "tried": [setting.given for setting in outcome.tried],
        "untried": [setting.given for setting in outcome.untried],
        "left_out": with_causes(outcome.left_out),
        "failures": with_causes(outcome.failures),
    }


def table(result: Json) -> Table:
    rows: list[list[Value]] = [
        [name, 1e3 * averages.typical(own["seconds"]), own["skin"], own["rebuilds"], own["kernel"]]
        for name in ("default", "pick")
        if (own := result.get(name))
    ]
    columns = [
        Column("setting"),
        Column("ms", lambda value: figure(value, 4)),
        Column("skin", figure),
        Column("searches", count),
        Column("kernel", code=True),
    ]
    tolerance = result.get("drift_tolerance")
    accuracy = f"drift at most {tolerance:g}" if tolerance else "no pair missed"
    title = f"{result['case']}: {result['atoms']:,} atoms, {result['steps']:,} steps, {accuracy}"
    note = "The time is of one run."
    if "pick" in result:
        note = (
            f"Times are trimmed geometric means of {len(result['pick']['seconds'])} fresh rounds."
        )
    return Table(title, columns, rows, f"{note} Settings tried: {len(result['tried'])}.")


def cautions(result: Json) -> list[str]:
    lines = []
    if untried := len(result["untried"]):
        lines.append(f"Settings left untried: {untried}. A larger --budget reaches more.")
    if result["better"] and result["pick"]["rebuilds"] < FEW_SEARCHES:
        lines.append("This run hardly searches. For a longer one, tune with more --steps.")
    return lines


def verdict(result: Json) -> str:
    if "gain" not in result:
        return "Nothing that was tried beat the default. Keep it:"
    value, low, high = (fine_factor(result["gain"][key]) for key in ("value", "low", "high"))
    speed = f"{value} its speed (95% interval: {low} to {high})"
    if result["better"]:
        return f"The pick is faster than the default, at {speed}:"
    return f"The pick is no better than the default, at {speed}. Keep the default:"
