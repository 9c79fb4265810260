"""Finding the inner loops of a function, and the hot one among them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from forcebench.assembly.architectures import Architecture
from forcebench.assembly.disassembly import Instruction


@dataclass(frozen=True)
class Loop:
    """A run of instructions that ends in a branch to its first."""

    first: int  # Addresses.
    last: int
    instructions: int
    multiplications: int  # Of floating-point numbers, on vectors of these lanes.
    lanes: int | None
    vectors: int  # Of distances in one trip, counted by their roots or reciprocals.
    branches: int  # Besides the last.
    calls: int

    @property
    def pairs(self) -> int | None:
        return self.vectors * self.lanes if self.vectors and self.lanes else None

    def __str__(self) -> str:
        width = "scalable vectors" if self.lanes is None else f"{self.lanes} lanes"
        text = (
            f"{self.instructions} instructions, {self.multiplications} multiplications on {width}"
        )
        text += f", {self.branches} inner branches" if self.branches else ""
        return text + (f", {self.calls} calls" if self.calls else "")


def _width(lanes: int | None) -> float:
    return float("inf") if lanes is None else lanes


def describe(body: Sequence[Instruction], arch: Architecture) -> Loop:
    def matching(pattern: str) -> list[str]:
        return [i.text for i in body if re.match(pattern, i.text)]

    widths = [arch.lanes(text) for text in matching(arch.multiply)]
    # The commonest, since a compiler may pack x and y of one pair into a vector.
    lanes = max(widths, key=lambda own: (widths.count(own), _width(own)), default=1)
    return Loop(
        body[0].address,
        body[-1].address,
        len(body) - len(matching(arch.padding)),
        widths.count(lanes),
        lanes,
        len(matching(arch.root) or matching(arch.reciprocal)),
        max(len(matching(arch.branch)) - 1, 0),
        len(matching(arch.call)),
    )


def _repeats(body: Sequence[Instruction], arch: Architecture) -> bool:
    """A branch backwards may also come from a block that the compiler has moved out of line."""
    index_of = {instruction.address: index for index, instruction in enumerate(body)}
    reached, pending = set(), [0]
    while pending:
        index = pending.pop()
        if index in reached or index == len(body):
            continue
        reached.add(index)
        if (target := body[index].target) in index_of:
            pending.append(index_of[target])
        if not re.match(arch.no_fall_through, body[index].text):
            pending.append(index + 1)
    return len(body) - 1 in reached


def inner_loops(
    functions: Sequence[Sequence[Instruction]], arch: Architecture, many_body: bool = False
) -> list[Loop]:
    """The innermost loops that do arithmetic, the likeliest to be the hot one first.

    That is the one with the widest vectors and the most multiplications, and of several the
    shortest, since the others add masks for a row's edges.
    """
    loops = []
    for function in functions:
        index_of = {instruction.address: index for index, instruction in enumerate(function)}
        for last, branch in enumerate(function):
            if re.match(arch.branch, branch.text) and branch.target in index_of:
                body = function[index_of[branch.target] : last + 1]
                if body and _repeats(body, arch):
                    loops.append(describe(body, arch))
    # Where some loops of a pair kernel invert distances, the others only sum or scatter.
    loops = (
        [loop for loop in loops if (loop.vectors or many_body) and loop.multiplications]
        or [loop for loop in loops if loop.multiplications]
        or [loop for loop in loops if loop.calls]
    )
    innermost = [
        loop
        for loop in loops
        if not any(loop != o and loop.first <= o.first and o.last <= loop.last for o in loops)
    ]
    return sorted(innermost, key=lambda o: (-_width(o.lanes), -o.multiplications, o.instructions))
