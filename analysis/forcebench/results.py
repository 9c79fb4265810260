"""Result files: Google Benchmark's JSON with forcebench's counters and context."""

import json
import math
import statistics
import textwrap
from dataclasses import dataclass
from importlib import resources
from pathlib import Path
from typing import Any

from forcebench.errors import InputError
from forcebench.names import Name

Json = dict[str, Any]

SCHEMA_VERSION = 1
NANOSECONDS = {"ns": 1, "us": 1e3, "ms": 1e6, "s": 1e9}


@dataclass(frozen=True)
class Measurement:
    """A benchmark that passed its check, with the time of each repetition."""

    name: Name
    samples_ns: tuple[float, ...]
    atoms: float | None = None
    useful_pairs: float | None = None
    computed_pairs: float | None = None
    force_error: float | None = None

    @property
    def time_ns(self) -> float:
        return statistics.median(self.samples_ns)

    @property
    def spread(self) -> float | None:
        """The repetitions' median absolute deviation, relative to their median."""
        if len(self.samples_ns) < 3:
            return None
        middle = self.time_ns
        return statistics.median(abs(sample - middle) for sample in self.samples_ns) / middle

    @property
    def ns_per_pair(self) -> float | None:
        return self.time_ns / self.useful_pairs if self.useful_pairs else None

    @property
    def useful_share(self) -> float | None:
        if self.useful_pairs is None or not self.computed_pairs:
            return None
        return self.useful_pairs / self.computed_pairs


@dataclass(frozen=True)
class Failure:
    name: Name
    message: str


@dataclass(frozen=True)
class Result:
    context: Json
    measurements: list[Measurement]
    failures: list[Failure]

    @classmethod
    def from_json(cls, document: Json) -> "Result":
        by_name: dict[str, list[Json]] = {}
        for row in document["benchmarks"]:
            by_name.setdefault(row["run_name"], []).append(row)
        result = cls(document["context"], [], [])
        for text, rows in by_name.items():
            name = Name.parse(text)
            errors = [row["error_message"] for row in rows if row.get("error_occurred")]
            # A file written with --benchmark_report_aggregates_only has just the median.
            timed = [row for row in rows if row["run_type"] == "iteration"] or [
                row for row in rows if row.get("aggregate_name") == "median"
            ]
            if errors or not timed:
                result.failures.append(Failure(name, errors[0] if errors else "it has no time"))
                continue
            samples = tuple(row["real_time"] * NANOSECONDS[row["time_unit"]] for row in timed)
            counts = (timed[0].get(key) for key in ("atoms", "useful_pairs", "computed_pairs"))
            force_errors = (row["force_error"] for row in timed if "force_error" in row)
            atoms, useful, computed = counts
            worst = max(force_errors, default=None)
            result.measurements.append(Measurement(name, samples, atoms, useful, computed, worst))
        return result


def without_non_finite(row: Json) -> Json:
    """Google Benchmark writes NaN, which is not JSON, for the variation of a zero counter."""
    return {k: v for k, v in row.items() if not isinstance(v, float) or math.isfinite(v)}


def merge(context: Json, rows: list[Json]) -> Json:
    """One document from the rows of several processes, which each number theirs from 0."""
    indices: dict[str, int] = {}
    return {
        "context": {key: value for key, value in context.items() if key != "executable"},
        "benchmarks": [
            {**row, "family_index": indices.setdefault(row["run_name"], len(indices))}
            for row in rows
        ],
    }


def schema(kind: str) -> Json:
    """The JSON Schema of a "result" file or of forcebench-md's ("md")."""
    path = resources.files("forcebench") / "schemas" / f"{kind}.schema.json"
    loaded: Json = json.loads(path.read_bytes())
    return loaded


def load(path: Path) -> Result:
    # Imported here because it is slow to load and most commands read no file.
    import jsonschema

    try:
        document = json.loads(path.read_bytes(), object_hook=without_non_finite)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    except json.JSONDecodeError as error:
        raise InputError(f"{path}:{error.lineno}: not valid JSON: {error.msg}") from error
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path}: not valid JSON: {error}") from error

    validator = jsonschema.Draft202012Validator(schema("result"))
    faults = list(validator.iter_errors(document))
    for fault in faults:
        if fault.json_path == "$.context.schema_version":
            raise InputError(
                f"{path}: schema version {fault.instance!r}, but this forcebench reads version "
                f"{SCHEMA_VERSION}"
            )
    if faults:
        cause = textwrap.shorten(faults[0].message.replace(repr(document), "it"), 200)
        raise InputError(f"{path}: not a forcebench result: at {faults[0].json_path}: {cause}")
    return Result.from_json(document)
