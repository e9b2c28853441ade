"""Physical constants, and the array type the formulas share."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

ATMOSPHERE_PA = 101_325.0
GAS_CONSTANT_J_MOL_K = 8.314462
GRAVITY_M_S2 = 9.81
ZERO_CELSIUS_K = 273.15
