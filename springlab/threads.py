"""Keeping the linear algebra on one thread."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any


@contextmanager
def one_thread() -> Iterator[None]:
    """The solvers make many small BLAS calls, which run up to 20 times slower when threads share them."""
    with _controller().limit(limits=1):
        yield


@cache
def _controller() -> Any:
    """Finding the loaded libraries takes several milliseconds, so it is done once."""
    import scipy.linalg  # noqa: F401  Its own BLAS must be loaded to be found.
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
