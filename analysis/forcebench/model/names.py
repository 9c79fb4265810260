"""The grammar of benchmark names: FAMILY/POTENTIAL/axis:value/.../isa:I/prec:P/case:NAME."""

import enum
from dataclasses import dataclass

PRECISIONS = ("f64", "mixed", "f32")
# The families that explain a kernel's time and are not themselves ranked.
DIAGNOSTICS = ("stub", "gather", "machine")
PLUGIN = "plugin"  # The family of users' kernels.
STUB_AXES = ("family:", "pattern:", "neighbors:", "level:")


class Work(enum.Enum):
    """What a benchmark's time buys. Times of different work are never ranked together."""

    FORCES = "forces"
    TOTALS = "forces, energy and virial"
    PRUNED = "forces on a pruned list, without the pruning"
    SEARCH = "pair search"
    DIAGNOSTIC = "diagnostic"


@dataclass(frozen=True)
class Name:
    text: str
    kernel: str
    family: str
    potential: str
    axes: tuple[str, ...]
    isa: str
    precision: str
    case: str

    @classmethod
    def parse(cls, text: str) -> "Name":
        kernel, _, case = text.partition("/case:")
        family, _, rest = kernel.partition("/")
        potential, *parts = rest.split("/")
        values = dict(part.split(":", 1) for part in parts if ":" in part)
        axes = tuple(part for part in parts if not part.startswith(("isa:", "prec:")))
        # Google Benchmark appends its own settings, such as /real_time, after the case.
        case = case.partition("/")[0]
        isa, precision = values.get("isa", ""), values.get("prec", "")
        return cls(text, kernel, family, potential, axes, isa, precision, case)

    @property
    def values(self) -> dict[str, str]:
        """The value of each axis but the ISA and the precision."""
        return dict(axis.partition(":")[::2] for axis in self.axes)

    @property
    def subject(self) -> str:
        """The kernel that a stub runs, or else this one."""
        if self.family != "stub":
            return self.kernel
        own = [axis for axis in self.axes if not axis.startswith(STUB_AXES)]
        ending = [f"isa:{self.isa}", f"prec:{self.precision}"]
        return "/".join([self.values.get("family", ""), self.potential, *own, *ending])

    @property
    def approximate(self) -> bool:
        return "recip:approx" in self.axes

    @property
    def work(self) -> Work:
        if self.family in DIAGNOSTICS:
            return Work.DIAGNOSTIC
        if self.family == "search":
            return Work.SEARCH
        if "list:dual" in self.axes:
            return Work.PRUNED
        return Work.TOTALS if "output:energy" in self.axes else Work.FORCES

    @property
    def is_baseline(self) -> bool:
        """Whether speed-ups may be measured against it."""
        return self.isa == "scalar" and not self.approximate and self.family != PLUGIN


def position(value: str, order: tuple[str, ...]) -> int:
    """A sort key that puts values which this version does not know first."""
    return order.index(value) if value in order else -1
