"""A binary heap of nodes by their keys, for compiled code. `slot` is the inverse of `heap`."""

from typing import Any

from numpy import uint32

from dynorc.accelerate import inline


@inline
def sift_up(key: Any, heap: Any, slot: Any, node: Any, hole: int) -> None:
    while hole and key[heap[uint32((hole - 1) >> 1)]] > key[node]:
        higher = heap[uint32((hole - 1) >> 1)]
        heap[uint32(hole)], slot[higher] = higher, hole
        hole = (hole - 1) >> 1
    heap[uint32(hole)], slot[node] = node, hole


@inline
def pop_least(key: Any, heap: Any, slot: Any, waiting: int) -> Any:
    nearest, last, hole = heap[0], heap[uint32(waiting - 1)], 0
    while 2 * hole + 2 < waiting:
        child = 2 * hole + 1
        child += key[heap[uint32(child + 1)]] < key[heap[uint32(child)]]
        lower = heap[uint32(child)]
        if key[lower] >= key[last]:
            break
        heap[uint32(hole)], slot[lower] = lower, hole
        hole = child
    heap[uint32(hole)], slot[last] = last, hole
    return nearest
