"""What the ISAs and axes in names mean. Binaries tell it in their context, and results keep it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from forcebench.model import released
from forcebench.model.names import position


@dataclass(frozen=True)
class Axis:
    """As in kernels/interface/axis.hpp."""

    topic: str = ""
    main_values: tuple[str, ...] = ()
    baselines: tuple[str, ...] = ()

    def is_main(self, value: str) -> bool:
        return value in self.main_values or "*" in self.main_values


@dataclass(frozen=True)
class Vocabulary:
    isas: tuple[str, ...]  # From least to most preferred.
    axes: Mapping[str, Axis]  # In the order of the report.

    @classmethod
    def of(cls, context: Mapping[str, Any]) -> "Vocabulary":
        told = context.get("vocabulary", {})
        axes = {
            name: Axis(own.get("topic", ""), tuple(own["main_values"]), tuple(own["baselines"]))
            for name, own in (released.AXES | told.get("axes", {})).items()
        }
        return cls(tuple(told.get("isas", released.ISAS)), axes)

    def axis(self, name: str) -> Axis:
        return self.axes.get(name, Axis())

    def isa_rank(self, isa: str) -> int:
        return position(isa, self.isas)


def common_isas(vocabularies: Iterable[Vocabulary]) -> tuple[str, ...]:
    """One order for several builds, since a new ISA moves the places of those after it."""
    merged: list[str] = []
    for vocabulary in vocabularies:
        place = 0
        for isa in vocabulary.isas:
            if isa not in merged:
                merged.insert(place, isa)
            place = merged.index(isa) + 1
    return tuple(merged)
