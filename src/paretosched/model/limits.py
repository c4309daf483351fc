"""The stated limits. A step is the finest decimal place in use: with times such as 1.25, a step is 0.01."""

JOBS = 10_000_000
MACHINES = 1_000_000
DECIMALS = 9

STEPS = 10**15
"""Of any time or weight, and of the longest schedule. Floats hold 15 digits, so every time prints exactly."""

VALUE = 10**18
"""Of any objective, in steps. It leaves a factor 9 below the end of int64."""

MEMORY = 2 * 2**30
"""Bytes of tables that one solver may hold."""

RESULT_BYTES = 10**9
"""Of a result file."""
