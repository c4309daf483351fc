"""How large a model's numbers may be for CP-SAT's word to count as proof.

OR-Tools 9.15 loses solutions in steps whose arithmetic is too narrow for large numbers. Up to `MOST_TIME`, a time fits
in 32 bits and the product of two in 64. Weights and rates take ordinary values beyond that, so values have a limit of
their own, and a step that is known to go wrong runs only while all numbers are small enough for it.
"""

from typing import Any

from paretosched.model.instance import Instance
from paretosched.solvers.base.latest_ends import largest_value, last_end
from paretosched.solvers.cp_sat.horizon import last_end_in_turn

MOST_TIME = 10**9
MOST_VALUE = 10**15  # The linear relaxation works in floats, which hold every whole number up to here.


def why_no_proof(instance: Instance) -> str | None:
    """Return a sentence on why CP-SAT is not believed that there is no better schedule, or None."""
    time, value = _largest_numbers(instance)
    if time > MOST_TIME:
        cause = f"times beyond {MOST_TIME:.0e} steps, and here they may reach {time:.2e}"
        way_out = "Use a larger unit or fewer decimal places, and count time from the start of the plan."
    elif value > MOST_VALUE:
        cause = f"values beyond {MOST_VALUE:.0e} steps, and here they may reach {value:.2e}"
        way_out = "Use larger units or fewer decimal places for times, weights and costs."
    else:
        return None
    return f"CP-SAT only looked for schedules: its proofs are not reliable with {cause}. {way_out}"


def safe_settings(instance: Instance) -> dict[str, Any]:
    """Return the solver's parameters that turn off each step for which the numbers are too large."""
    largest = max(_largest_numbers(instance))
    return {
        # It adds up any number of coefficients in 32 bits (or-tools#5293).
        "presolve_inclusion_work_limit": 0,
        # With it, solutions are lost as soon as the product of two bounds passes 64 bits.
        "auto_detect_greater_than_at_least_one_of": largest < 2**30,
        # Cuts have removed best solutions with times of 9 digits, whose products a float does not hold.
        "cut_level": int(largest**2 < 2**47),
    }


def _largest_numbers(instance: Instance) -> tuple[int, int]:
    """Return the largest time and the largest value. A due date after the last end can only show in a value."""
    end = min(last_end(instance), last_end_in_turn(instance))
    named = [position for position, kind in enumerate(instance.kinds) if kind != "max_cost"]
    values = [largest_value(instance, position, end) for position in named]
    return max(end, -int(instance.d.min())), max([int(instance.d.max()), *values])
