"""What a build holds, from the `--describe` of any of its binaries."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from forcebench.model import released
from forcebench.model.names import DIAGNOSTICS
from forcebench.model.vocabulary import Vocabulary

# The benchmark binaries that are not a family of the registry.
OTHER_FAMILIES = ("cuda", "search", *DIAGNOSTICS)


@dataclass(frozen=True)
class SystemOption:
    flag: str
    value_name: str
    help: str
    repeatable: bool  # Unless it is a file, each value is then a line whose words may name some.

    @property
    def is_file(self) -> bool:
        return self.value_name == "FILE"


@dataclass(frozen=True)
class Description:
    loop_families: tuple[str, ...]  # Their timed loops run on the CPU.
    pair_families: frozenset[str]  # Their loops take one root or reciprocal of each pair.
    # These two have the potentials' names as kernels spell them.
    default_potential: str
    on_request: frozenset[str]  # Not in the quick suite.
    system_options: tuple[SystemOption, ...]
    vocabulary: Vocabulary

    @classmethod
    def from_json(cls, told: Mapping[str, Any]) -> "Description":
        whole = released.DESCRIPTION | dict(told)
        # The released families keep their order, which is that of listings and results.
        families = {
            row["name"]: row for row in (*released.DESCRIPTION["families"], *whole["families"])
        }
        potentials = whole["potentials"]
        return cls(
            tuple(families),
            frozenset(name for name, row in families.items() if row["pair_loops"]),
            potentials[0]["forms"][0],
            frozenset(n for row in potentials if not row["in_quick_suite"] for n in row["forms"]),
            tuple(
                SystemOption(row["flag"], row["value_name"], row["help"], row["repeatable"])
                for row in whole["system_options"]
            ),
            Vocabulary.of(whole["context"]),
        )

    @property
    def families(self) -> tuple[str, ...]:
        """Each has a benchmark binary, forcebench-FAMILY."""
        return tuple(dict.fromkeys((*self.loop_families, *OTHER_FAMILIES)))


RELEASED = Description.from_json({})
