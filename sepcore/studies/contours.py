"""The borders of the regions of a plane in which conditions fail, by marching squares."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import TypeAlias

import numpy as np

from sepcore.arrays import Array, Mask

Curve: TypeAlias = tuple[tuple[float, float], ...]
Fails: TypeAlias = Callable[[Array, Array], Mapping[str, Mask]]
"""For columns of x and y, where each condition fails."""

_Node: TypeAlias = tuple[int, int]
_Edge: TypeAlias = tuple[_Node, _Node]
"""Two neighbours on the grid: the one that passes, then the one that fails."""

_HALVINGS = 6


def _links(failed: Mask) -> dict[_Edge, list[_Edge]]:
    """Each edge that a border crosses, and the edges that it crosses before and after."""
    links = defaultdict(list)
    count = failed[:-1, :-1].astype(int) + failed[1:, :-1] + failed[1:, 1:] + failed[:-1, 1:]
    for i, j in np.argwhere(count % 4).tolist():
        corners = [(i, j), (i + 1, j), (i + 1, j + 1), (i, j + 1)]
        crossed = [
            (b, a) if failed[a] else (a, b)
            for a, b in zip(corners, [*corners[1:], corners[0]], strict=True)
            if failed[a] != failed[b]
        ]
        for first, second in zip(crossed[::2], crossed[1::2], strict=True):
            links[first].append(second)
            links[second].append(first)
    return dict(links)


def _chains(links: Mapping[_Edge, list[_Edge]]) -> Iterator[list[_Edge]]:
    """Open borders from one end, and then the closed ones."""
    seen: set[_Edge] = set()
    for start in sorted(links, key=lambda edge: len(links[edge])):
        chain, ahead = [], [start] if start not in seen else []
        while ahead:
            chain.append(ahead[0])
            seen.add(ahead[0])
            ahead = [edge for edge in links[ahead[0]] if edge not in seen]
        if chain:
            yield chain + chain[:1] if len(links[start]) == 2 else chain


def borders(fails: Fails, xs: Array, ys: Array, enclosed: str) -> dict[str, tuple[Curve, ...]]:
    """Each condition's borders on the grid, found by halving the edges that they cross.

    Those of the condition `enclosed` also follow the grid's rim, so they close around what passes.
    """
    grid = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)
    masks = fails(grid[..., 0].ravel(), grid[..., 1].ravel())
    grid = np.pad(grid, ((1, 1), (1, 1), (0, 0)), mode="edge")
    chains: list[tuple[str, list[_Edge]]] = []
    for name, mask in masks.items():
        failed = mask.reshape(len(xs), len(ys))
        rimmed = np.pad(failed, 1, constant_values=True)
        links = _links(rimmed if name == enclosed else np.pad(failed, 1, mode="edge"))
        chains += [(name, chain) for chain in _chains(links)]
    if not chains:
        return {}

    owners = np.array([name for name, chain in chains for _ in chain])
    nodes = np.array([edge for _, chain in chains for edge in chain])
    passing, failing = (grid[nodes[:, end, 0], nodes[:, end, 1]] for end in (0, 1))
    for _ in range(_HALVINGS):
        middle = (passing + failing) / 2
        masks = fails(middle[:, 0], middle[:, 1])
        out = np.any([mask & (owners == name) for name, mask in masks.items()], axis=0)[:, None]
        passing, failing = np.where(out, passing, middle), np.where(out, middle, failing)

    points, found = iter(passing.tolist()), defaultdict(list)
    for name, chain in chains:
        found[name].append(tuple((x, y) for _, (x, y) in zip(chain, points, strict=False)))
    return {name: tuple(curves) for name, curves in found.items()}
