"""Timing, and running each measurement in a process of its own."""

import concurrent.futures
import multiprocessing
import time
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

T = TypeVar("T")


class Sampled(NamedTuple):
    draws: int
    seconds: float
    mean: float
    sd: float

    @property
    def rate(self) -> float:
        return self.draws / self.seconds


class Solved(NamedTuple):
    seconds: float
    total: float


def best_of(repeats: int, work: Callable[[], T]) -> tuple[float, T]:
    """The shortest wall-clock time, and the result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def alone(function: Callable[..., T], *arguments: Any) -> T:
    """Call in a new interpreter, so that no import, thread or garbage of another is in the way."""
    with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()
