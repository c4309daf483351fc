"""A question for the network: which schedules keep some latest ends, and cost at most so much?

The cost is one sum, or a blend of two. Each term is scaled to a whole number, and rounded down where it is vast, so
that no schedule costs more in the network than its values say.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from paretosched.model.arrays import Floats
from paretosched.model.terms import UNLIMITED
from paretosched.solvers.priced_network.placing import Model
from paretosched.solvers.priced_network.values import COST_BITS

_BLENDED_BITS = 20  # Of each value in a blend. The other bits are for its weight.


@dataclass(frozen=True)
class Blend:
    """The cost of values: each is shifted right by its number of bits, and multiplied by its weight."""

    positions: tuple[int, ...]
    weights: tuple[int, ...]
    shifts: tuple[int, ...]

    @classmethod
    def of_one(cls, position: int, largest: int) -> "Blend":
        shift = max(0, largest.bit_length() - COST_BITS)
        return cls((position,), (2**COST_BITS // max(1, largest >> shift),), (shift,))

    @classmethod
    def of_two(cls, slopes: Sequence[float], largest: Sequence[int]) -> "Blend":
        shifts = [max(0, value.bit_length() - _BLENDED_BITS) for value in largest]
        scale = 2**COST_BITS / sum(slope * max(1, value) for slope, value in zip(slopes, largest, strict=True))
        weights = [max(1, round(scale * slope * 2**shift)) for slope, shift in zip(slopes, shifts, strict=True)]
        return cls((0, 1), tuple(weights), tuple(shifts))

    def cost(self, values: Sequence[int | float]) -> int:
        """Return at least the network's cost of any schedule whose sums are at most these."""
        terms = zip(self.weights, values, self.shifts, strict=True)
        return sum(weight * (int(value) >> shift) for weight, value, shift in terms)

    def rounding(self, jobs: int) -> int:
        """Return at least what the network's cost of a schedule loses by rounding each term, and not each sum."""
        return jobs * sum(weight for weight, shift in zip(self.weights, self.shifts, strict=True) if shift)

    def least_above(self, cost: Any, which: int = 0) -> Any:
        """Return the least value of one sum that may by itself come to more than this cost."""
        return np.clip(cost // self.weights[which] + 1, 0, UNLIMITED >> self.shifts[which] + 1) << self.shifts[which]


@dataclass(frozen=True)
class Question:
    """It asks about all costs up to `most`, but to cover those up to `enough` will do.

    Attributes
    ----------
    metric
        How the errors of the first prices go together.
    is_exact
        Whether no time is rounded. Otherwise the network gives bounds and no schedules.
    """

    model: Model
    blend: Blend
    most: int
    enough: int
    metric: Floats
    is_exact: bool

    @property
    def is_one_machine(self) -> bool:
        return bool(self.model.machines["copies"].sum() == 1)
