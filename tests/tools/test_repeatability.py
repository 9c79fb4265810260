import repeatability


def run(*rows):
    entries = [
        {
            "name": f"cluster/lj/tile:{tile}/isa:avx2/prec:f32/case:x",
            "relative_time": time,
            "low": time / 1.02,
            "high": time * 1.02,
            "tied": time < 1.02,
        }
        for tile, time in rows
    ]
    suite = {"timed_seconds": 45, "wall_seconds": 90}
    return {"context": {"suite": suite}, "rankings": [{"group": "g", "rows": entries}]}


def test_runs_that_agree():
    text = "\n".join(repeatability.summary([run((1, 1), (2, 1.01)), run((2, 1), (1, 1.005))]))
    for part in ("median 0.7%", "1 of 1", "figure: 100.0%", "ISA: median 2.0%", "50% of 90 s"):
        assert part in text


def test_runs_that_disagree():
    text = "\n".join(repeatability.summary([run((1, 1), (2, 1.1)), run((2, 1), (1, 1.1))]))
    for part in ("median 10.0%", "0 of 1", "figure: 0.0%"):
        assert part in text
