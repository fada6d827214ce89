import pytest

from debtbook.estimators.disaggregation import aggregated, persistence


@pytest.mark.parametrize("conversion", aggregated.CONVERSIONS)
@pytest.mark.parametrize("width", [3, 4])
def test_the_implied_rho_gives_back_the_autocorrelation(conversion, width):
    weights = aggregated.conversion_weights(conversion, width)
    variance, covariance = aggregated.autocovariances(weights, 0.8, 2)
    assert persistence._implied(weights, covariance / variance) == pytest.approx(0.8, abs=1e-11)
    assert persistence._implied(weights, 0.9999) == persistence.LIMIT
