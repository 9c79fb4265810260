"""Watanabe and Nakagawa: Figures 2, 5, 9 and 12."""

from forcebench.basics.text import ABSENT, factor, figure
from forcebench.papers.claims import between, faster, speed
from forcebench.papers.lab import Findings, Lab
from forcebench.report import plots
from forcebench.report.plots import BarPlot, Bars
from forcebench.report.tables import Column, Table

EVALUATIONS = 100  # The paper's times are for this many.


def _kernel(layout: str, axes: str, isa: str, pairs: str = "half") -> list[str]:
    return [f"verlet/lj/layout:{layout}/list:{pairs}/{axes}/isa:{isa}/prec:f64"]


def _scalar(layout: str, swp: int = 0, pairs: str = "half") -> list[str]:
    return _kernel(layout, f"swp:{swp}/recip:divide", "scalar", pairs)


def _avx2(layout: str, swp: int = 0) -> list[str]:
    load = "software" if layout == "soa" else "transpose"
    return _kernel(layout, f"load:{load}/tail:scalar/swp:{swp}/recip:divide", "avx2")


def _avx512(layout: str, tail: str, swp: int = 0, conflict: str = "none") -> list[str]:
    axes = f"load:hardware/tail:{tail}/swp:{swp}/conflict:{conflict}/recip:divide"
    return _kernel(layout, axes, "avx512")


KERNELS = {
    "SoA+Pair": _scalar("soa", pairs="pairs"),
    "SoA+Sorted": _scalar("soa"),
    "SoA+Sorted+SWP": _scalar("soa", 1),
    "AoS4+Pair": _scalar("aos4", pairs="pairs"),
    "AoS4+Sorted": _scalar("aos4"),
    "AoS4+Sorted+SWP": _scalar("aos4", 1),
    "SoA+AVX2": _avx2("soa"),
    "AoS4+AVX2": _avx2("aos4"),
    "AoS4+AVX2+SWP": _avx2("aos4", 1),
    "AoS8+AVX2+SWP": _avx2("aos8", 1),
    "AoS4, compiler": _kernel("aos4", "loop:compiler", "avx512"),
    "SoA, compiler": _kernel("soa", "loop:compiler", "avx512"),
    "AoS4+AVX-512": _avx512("aos4", "scalar", conflict="detect"),
    "SoA+AVX-512": _avx512("soa", "scalar", conflict="detect"),
    "SoA+AVX-512+CDE": _avx512("soa", "scalar"),
    "SoA+AVX-512+CDE+RLE": _avx512("soa", "mask"),
    "SoA+AVX-512+CDE+RLE+SWP": _avx512("soa", "mask", 1),
    "AoS8+AVX-512+CDE+RLE": _avx512("aos8", "mask"),
    "AoS8+AVX-512+CDE+RLE+SWP": _avx512("aos8", "mask", 1),
}
FIGURES = {
    "Figure 2: before vectorisation": list(KERNELS)[:6],
    "Figure 5: AVX2": ["AoS4+Sorted", "AoS4+Sorted+SWP", "SoA+AVX2", "AoS4+AVX2", "AoS4+AVX2+SWP"],
    "Figure 9: AVX-512": list(KERNELS)[11:],
    "Figure 12: AVX2 against AVX-512": [
        "AoS4, compiler",
        "AoS4+AVX2+SWP",
        "AoS8+AVX2+SWP",
        "SoA+AVX-512+CDE+RLE+SWP",
        "AoS8+AVX-512+CDE+RLE+SWP",
    ],
}
# The claim, the faster kernel, the slower one, and the key of the published gain.
GAINS = [
    ("Fig. 2: sorting the pairs by atom gains", "SoA+Sorted", "SoA+Pair", ""),
    ("Fig. 2: pipelining scalar code gains", "SoA+Sorted+SWP", "SoA+Sorted", "scalar_pipelining"),
    ("Fig. 5: AVX2 beats scalar code", "AoS4+AVX2", "AoS4+Sorted", "avx2"),
    ("Fig. 5: with AVX2, padded AoS beats SoA", "AoS4+AVX2", "SoA+AVX2", ""),
    ("Fig. 5: pipelining AVX2 gains", "AoS4+AVX2+SWP", "AoS4+AVX2", "avx2_pipelining"),
    (
        "Fig. 5: pipelined AVX2 beats pipelined scalar code",
        "AoS4+AVX2+SWP",
        "AoS4+Sorted+SWP",
        "avx2_over_best_scalar",
    ),
    (
        "Fig. 9: dropping conflict detection gains",
        "SoA+AVX-512+CDE",
        "SoA+AVX-512",
        "no_conflict_detection",
    ),
    (
        "Fig. 9: masking beats a remainder loop",
        "SoA+AVX-512+CDE+RLE",
        "SoA+AVX-512+CDE",
        "no_remainder_loop",
    ),
    (
        "Fig. 9: pipelining AVX-512 gains",
        "SoA+AVX-512+CDE+RLE+SWP",
        "SoA+AVX-512+CDE+RLE",
        "avx512_pipelining",
    ),
    (
        "Fig. 9: without pipelining, SoA beats AoS8",
        "SoA+AVX-512+CDE+RLE",
        "AoS8+AVX-512+CDE+RLE",
        "",
    ),
    (
        "Fig. 9: with pipelining, AoS8 beats SoA",
        "AoS8+AVX-512+CDE+RLE+SWP",
        "SoA+AVX-512+CDE+RLE+SWP",
        "",
    ),
    (
        "Fig. 9: AVX-512 by hand beats the compiler",
        "AoS8+AVX-512+CDE+RLE+SWP",
        "SoA, compiler",
        "by_hand_over_compiler",
    ),
    (
        "Fig. 12: AVX2 by hand beats the compiler",
        "AoS8+AVX2+SWP",
        "AoS4, compiler",
        "best_over_compiler",
    ),
    ("Fig. 12: AVX2 beats AVX-512", "AoS8+AVX2+SWP", "AoS8+AVX-512+CDE+RLE+SWP", ""),
]


def reproduce(lab: Lab) -> Findings:
    system = ["--case", "lj-dense", *(["--cells", "8"] if lab.quick else [])]
    found = lab.time(["verlet"], system, KERNELS)
    columns = [Column("Paper's label"), Column(f"s per {EVALUATIONS} evaluations", figure)]
    columns += [Column("ns/pair", figure), Column("Kernel", code=True)]
    for title, labels in FIGURES.items():
        if rows := {label: found[label] for label in labels if label in found}:
            seconds = [EVALUATIONS * row.time_ns / 1e9 for row in rows.values()]
            colours = [plots.colour(row.name.isa) for row in rows.values()]
            yield BarPlot(title, columns[1].heading, list(rows), [Bars("", seconds, (), colours)])
            lines = zip(rows.items(), seconds, strict=True)
            yield Table(
                title, columns, [(label, s, r.ns_per_pair, r.name) for (label, r), s in lines]
            )

    def published(key: str) -> str:
        gains = lab.paper["text"].get(key, {})
        return (
            ", ".join(f"{factor(1 + gain / 100)} on {cpu}" for cpu, gain in gains.items()) or ABSENT
        )

    for text, fast, slow, key in GAINS:
        yield faster(text, speed(found.get(fast), found.get(slow)), published(key))
    yield between(
        "Fig. 9: with gathers, SoA and AoS differ by less than 15%",
        speed(found.get("SoA+AVX-512"), found.get("AoS4+AVX-512")),
        1 / 1.15,
        1.15,
        published("soa_with_gathers"),
    )
