"""Student's t: how many standard errors a 95% range needs, when they come from few figures."""

import numpy as np

from engine.arrays import Array

# Two-sided at 5%, by degrees of freedom. It is nearly straight in 1/df between these.
_DEGREES = np.array([np.inf, 30, 20, 15, 10, 8, 7, 6, 5, 4, 3, 2, 1])
_CRITICAL_T = np.array(
    [1.960, 2.042, 2.086, 2.131, 2.228, 2.306, 2.365, 2.447, 2.571, 2.776, 3.182, 4.303, 12.706]
)


def critical_t(degrees_of_freedom: Array | int) -> Array:
    return np.asarray(np.interp(1 / degrees_of_freedom, 1 / _DEGREES, _CRITICAL_T))
