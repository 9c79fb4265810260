"""A model of forcebench-md on more ranks than were measured. docs/parallel.md states it."""

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

POSITION_BYTES = 24
DENSITY_BYTES = 8


@dataclass(frozen=True)
class Network:
    latency: float  # Seconds for a message.
    bandwidth: float  # Bytes a second, for each rank.


@dataclass(frozen=True)
class Work:
    atoms: float
    thickness: Sequence[float]  # Of the box, between each two opposite faces.
    list_radius: float
    half_list: bool
    returns_forces: bool
    exchanges_densities: bool


def thickness_of(edges: Sequence[Sequence[float]]) -> list[float]:
    def normal(k: int) -> list[float]:
        a, b = edges[(k + 1) % 3], edges[(k + 2) % 3]
        return [a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3] for c in range(3)]

    volume = abs(sum(x * y for x, y in zip(edges[0], normal(0), strict=True)))
    return [volume / math.hypot(*normal(k)) for k in range(3)]


def grids(ranks: int) -> list[tuple[int, int, int]]:
    divisors = [n for n in range(ranks, 0, -1) if ranks % n == 0]
    pairs = itertools.product(divisors, repeat=2)
    return [(a, b, ranks // (a * b)) for a, b in pairs if ranks % (a * b) == 0]


def domain_grid(ranks: int, thickness: Sequence[float]) -> tuple[int, int, int]:
    """The one with the least surface, as forcebench-md chooses it."""
    return min(
        grids(ranks), key=lambda grid: sum(n / t for n, t in zip(grid, thickness, strict=True))
    )


def communication_seconds(work: Work, ranks: int, network: Network) -> float:
    """Of one step, on one rank."""
    if ranks == 1:
        return 0
    grid = domain_grid(ranks, work.thickness)
    reach = [work.list_radius * n / t for n, t in zip(grid, work.thickness, strict=True)]
    share = 0.5 if work.half_list else 1
    # Along an edge that is not cut, a rank gives its images to itself.
    own_images = math.prod(1 + 2 * r for r, n in zip(reach, grid, strict=True) if n == 1)
    halo = share * work.atoms / ranks * (math.prod(1 + 2 * r for r in reach) - own_images)
    around = math.prod(min(n, 2 * math.ceil(r) + 1) for r, n in zip(reach, grid, strict=True))
    peers = math.ceil(share * (around - 1))
    payloads = [POSITION_BYTES, DENSITY_BYTES] if work.exchanges_densities else [POSITION_BYTES]
    payloads *= 2 if work.returns_forces else 1
    exchanges = sum(peers * network.latency + halo * size / network.bandwidth for size in payloads)
    return exchanges + math.ceil(math.log2(ranks)) * network.latency
