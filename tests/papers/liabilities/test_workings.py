import numpy as np
import pandas as pd
import pytest

from debtbook import estimators as est
from debtbook.exhibits.results import recorded
from debtbook.papers.liabilities import bartlett, forecasts, printed, samples, statements, tables
from tests.chapters.session import Session


@pytest.fixture(scope="module")
def x():
    return Session("liabilities").run(stop=2)["x"]


@pytest.mark.parametrize(
    ("first", "last", "turns", "holds", "said"),
    [
        ("1963Q1", "2002Q4", "1984Q1", True, "positive from 1984Q1 on"),
        ("1963Q1", "2002Q4", "1995Q1", False, "positive from 1995Q1 on"),
        ("1985Q1", "2019Q4", "1984Q1", None, "positive throughout"),
        ("1963Q1", "2002Q4", "1960Q1", False, "positive throughout"),
        ("1963Q1", "1982Q4", "1984Q1", None, "still negative"),
        ("1963Q1", "2002Q4", "2010Q1", False, "still negative"),
    ],
)
def test_the_turn_to_debtor_is_judged_only_where_a_sample_can_show_it(
    first, last, turns, holds, said
):
    quarters = pd.period_range(first, last, freq="Q")
    check = statements.turns_debtor(pd.Series(np.where(quarters >= turns, 1, -1), quarters))
    assert check.holds == holds
    assert said in check.evidence


def test_the_printed_tables_determine_the_papers_responses():
    assert printed.impact().miss < 0.01 < 0.05 < printed.impact().next_miss


def test_our_bartlett_factor_is_nearer_the_simulated_one_than_the_printed_factor_is():
    factors = pd.DataFrame(recorded("liabilities", "archive").kept["bartlett"]).set_index("Null")
    gaps = factors.astype(float).sub(factors["Simulated"].astype(float), axis=0).abs()[:2]
    assert (gaps["Ours"] < 0.04).all()
    assert (gaps["Ours"] < gaps["Printed"]).all()
    # So the gap is no matter of data.
    assert bartlett.on_printed_coefficients() == pytest.approx(
        float(factors["Ours"].iloc[1]), abs=0.01
    )


def test_power_agrees_with_a_plain_simulation_and_falls_after_a_burn_in(x):
    model, rng, found = est.vecm(x, rank=1), np.random.default_rng(1), []
    pi, (gamma,) = (model.alpha @ model.beta.T).to_numpy(), model.gammas
    for _ in range(200):
        path = list(x.to_numpy()[:2])
        for u in rng.multivariate_normal(model.params.loc["constant"], model.sigma, model.nobs):
            path.append(path[-1] + pi @ path[-1] + gamma.to_numpy() @ (path[-1] - path[-2]) + u)
        found.append(est.johansen(pd.DataFrame(path)).rank() > 0)
    actual = samples.power(x, model, 0, seed=0)
    assert actual == pytest.approx(np.mean(found), abs=0.09)
    assert samples.power(x, model, 100, seed=0) < actual - 0.2


def test_the_simulation_error_of_a_critical_value_is_its_spread_over_seeds(x):
    runs = [
        est.rank_test(est.johansen(x), distribution="simulated", draws=400, steps=50, seed=seed)
        for seed in range(30)
    ]
    cells = [tables.simulated("s", run.pvalues, run.critical_values, 400) for run in runs]
    for key in ("s 95", "r=1"), ("s p", "r=1"):
        stated = np.mean([one[key].simulation_error for one in cells])
        assert np.std([one[key].value for one in cells]) == pytest.approx(stated, rel=0.35)


def test_a_forecast_is_set_against_the_quarter_that_it_was_for(x):
    rng, origins = np.random.default_rng(0), x.index[-26:-1]

    def made(noise):
        ahead = {
            at: x.reindex([at + h for h in range(1, 9)]).set_axis(range(1, 9)) for at in origins
        }
        return {at: true + noise * rng.choice([-1, 1], true.shape) for at, true in ahead.items()}

    table = forecasts.compare(x, {"good": made(0.01), "bad": made(rng.uniform(0.02, 0.03))})
    assert list(table.index.unique(1)) == ["one quarter", "four quarters"]
    np.testing.assert_allclose(table["Error, %", "good"], 1)
    assert table["Against the bad", "ratio"].between(1 / 3, 1 / 2).all()
