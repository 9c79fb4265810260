import json
import random
from pathlib import Path

from forcebench.model.results import Result


def name(isa="avx2", axes="tile:4x8/recip:exact", precision="f32", case="liquid", family="cluster"):
    return f"{family}/lj/{axes}/isa:{isa}/prec:{precision}/case:{case}"


def row(text, microseconds, **fields):
    return {
        "name": text,
        "run_name": text,
        "run_type": "iteration",
        "real_time": microseconds,
        "time_unit": "us",
        "atoms": 10,
        "useful_pairs": 1000,
        "computed_pairs": 4000,
        "force_error": 2e-6,
        **fields,
    }


def document(*rows, **context):
    return {"context": {"schema_version": 1, **context}, "benchmarks": list(rows)}


def result(*rows, **context):
    return Result.from_json(document(*rows, **context))


def repeated(text, microseconds, count=5, noise=0.01, generator=None, **fields):
    generator = generator or random.Random(f"{text} {microseconds}")
    times = (microseconds * generator.lognormvariate(0, noise) for _ in range(count))
    return [row(text, time, **fields) for time in times]


def store(path, *rows, **context):
    Path(path).write_text(json.dumps(document(*rows, **context)))
    return path
