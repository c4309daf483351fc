"""The cost of a path, less the prices of its jobs. It is a whole number, so every bound is exact.

Its lowest bits hold a *tag* that says how the path goes on. The least of several values then brings its own tag, and a
hot loop needs no branch.
"""

from paretosched.solvers.base.kernel import shared

TAG_BITS = 9
NO_TAG = (1 << TAG_BITS) - 1
"""The tag of a path that ends, and the job of a vertex or node that has none."""

COST_BITS = 29
"""Costs are scaled so that the limit in question has about so many bits. No edge costs over four times that."""

PATH_BITS = 50
"""Prices are limited so that they add up to no more bits on any paths, and so do costs."""

NO_PATH = 2**62
"""Tagged. The value of a true path is less than half of this, and that of a false one more."""

NO_BOUND = 2**56


@shared
def tagged(amount: int, tag: int) -> int:
    return amount << TAG_BITS | tag


@shared
def amount_of(value: int) -> int:
    return value >> TAG_BITS


@shared
def tag_of(value: int) -> int:
    return value & NO_TAG


@shared
def avoiding(best: int, second: int, tag: int) -> int:
    """Return the better of two values that has another tag than this."""
    return second if tag_of(best) == tag else best
