"""Names for the array types used throughout."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Bools = NDArray[np.bool_]
Array = NDArray[Any]


def read_only(array: Array) -> Array:
    """Return a view that cannot be written to. The base stays writable, so kernels see one array type."""
    view = array.view()
    view.flags.writeable = False
    return view
