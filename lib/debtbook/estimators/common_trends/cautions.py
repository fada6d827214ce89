"""When a system is too short for the chi-squared limit of its likelihood ratios."""

from debtbook.estimators.cointegration.system import System

# With more observations than this for each slope, the simulated 5% tests err less than 10%.
ENOUGH_PER_SLOPE = 25


def too_short(system: System, call: str) -> str:
    """The caution for a test on this system, or nothing if it is long enough."""
    nobs, slopes = len(system.periods), system.frame.shape[1] * (system.diff_lags + 1)
    if nobs >= ENOUGH_PER_SLOPE * slopes:
        return ""
    return (
        f"With {nobs} observations for {slopes} slopes in each equation, chi-squared p-values "
        f"tend to be too small. Use {call}."
    )
