"""The types of NumPy array that the package passes around."""

import numpy as np
from numpy.typing import NDArray

Integers = NDArray[np.int64]
Cells = NDArray[np.generic]
