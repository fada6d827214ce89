"""Three US series over 160 quarters: the chapter's own models, from the actual values of 1963."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.data import load
from debtbook.estimators.cointegration.simulation import fixed_terms, run_forward
from debtbook.papers.liabilities import accounts
from debtbook.papers.liabilities.model import FIRST, LEVEL, NULLS, TRANSITORY, identify
from evidence.rows import Trial

DESIGN = "3 series, T=160, the model fitted to the bundled data, from the actual values of 1963"
DRAWS, INTERVAL_DRAWS, RECURSIVE_DRAWS = 99, 199, 39
FIRST_END, BREAK = "1983Q1", 0.5
# What the claims rest on, as (shock, series, horizon).
RESPONSES = [
    *((TRANSITORY, name, 0) for name in "czd"),
    (TRANSITORY, "d", 40),
    *((FIRST, name, np.inf) for name in "cd"),
]
SHARES = [(TRANSITORY, "z", 4), *((FIRST, name, 40) for name in "czd")]


def us_series() -> pd.DataFrame:
    """The chapter's c, z and d."""
    us = accounts.read(load(accounts.CHAPTER)).quarters
    output = us.gdp - us.investment - us.inventories - us.durables - us.government
    debt = accounts.cumulated_deficit(us.current_account, us.prices)
    billions = pd.DataFrame({"c": us.consumption, "z": output, "d": debt})
    return np.log((1e6 * billions.div(us.people, axis=0) + [0, 0, 1000])["1963":"2002"])


def trials(replications: int, seed: int) -> Iterator[Trial]:
    x, rng = us_series(), np.random.default_rng(seed)
    for trial in (_rank, _restrictions, _intervals, _constancy):
        yield trial(x, replications, rng)


def _worlds(
    truth: est.VECMResult, count: int, rng: np.random.Generator
) -> Iterator[tuple[pd.DataFrame, int]]:
    """Samples from a model, each with a seed for its own bootstrap."""
    for world in truth.simulate(count, int(rng.integers(2**31))):
        yield world, int(rng.integers(2**31))


def _rank(x: pd.DataFrame, count: int, rng: np.random.Generator) -> Trial:
    def rejections(true_rank: int) -> np.ndarray:
        """By method and null."""
        found = []
        for world, seed in _worlds(est.vecm(x, rank=true_rank), count, rng):
            tests = est.johansen(world)
            drawn = est.rank_test(tests, distribution="bootstrap", draws=DRAWS, seed=seed)
            corrected = est.rank_test(tests, correction="bartlett")
            found.append([tests.trace_pvalues, drawn.pvalues, corrected.pvalues])
        return np.asarray((np.array(found) <= LEVEL).mean(axis=0))

    none, one = rejections(0), rejections(1)
    errors = np.maximum(none[:, 0], one[:, 1])
    return Trial(
        question="How many relations tie three series?",
        usual="Asymptotic trace test",
        usual_error=errors[0],
        method="`rank_test`, by the bootstrap or with the Bartlett correction",
        error=errors[1:].max(),
        power=one[1, 0],
        design=f"{DESIGN}; the worst of the true ranks 0 and 1 and of both methods; {DRAWS} draws",
        alternative="One relation, as estimated, by the bootstrap",
        replications=count,
    )


def _usual_rejects(name: str, model: est.VECMResult, test: est.RestrictionTest) -> bool:
    """The paper goes by t-ratios for single coefficients, and else by the chi-squared test."""
    beta, errors = model.beta.ec1, model.beta_std_errors.ec1
    ratios = {"β on z": (beta.z + 1) / errors.z, "β on d": beta.d / errors.d}
    ratios |= {f"α of {series}": t for series, t in model.tvalues.loc["ec1"].items()}
    return bool(abs(ratios[name]) > 1.96) if name in ratios else test.rejects()


def _restrictions(x: pd.DataFrame, count: int, rng: np.random.Generator) -> Trial:
    def rejections(truth: est.VECMResult, name: str) -> np.ndarray:
        found = []
        for world, seed in _worlds(truth, count, rng):
            model = est.vecm(world, rank=1)
            test = est.restriction_test(model, **NULLS[name], draws=DRAWS, seed=seed)
            found.append([_usual_rejects(name, model, test), test.bootstrap_pvalue <= LEVEL])
        return np.asarray(np.mean(found, axis=0))

    fitted = est.vecm(x, rank=1)
    sizes = [
        rejections(est.restriction_test(fitted, **null).restricted, name)
        for name, null in NULLS.items()
    ]
    usual, error = np.max(sizes, axis=0)
    return Trial(
        question="Does a restriction on β or α hold?",
        usual="t-ratio or χ² test",
        usual_error=usual,
        method="`restriction_test(draws=)`",
        error=error,
        power=rejections(fitted, "α of d")[1],
        design=f"{DESIGN}; the worst of the claims' seven nulls, each imposed in turn; "
        f"{DRAWS} draws",
        alternative="Liabilities adjust, as estimated",
        replications=count,
    )


def _cells(responses: pd.DataFrame, shares: pd.DataFrame) -> np.ndarray:
    parts = (responses, RESPONSES), (shares, SHARES)
    return np.array([frame.at[h, (shock, s)] for frame, cells in parts for shock, s, h in cells])


def _intervals(x: pd.DataFrame, count: int, rng: np.random.Generator) -> Trial:
    fitted = est.vecm(x, rank=1)
    true = identify(fitted)
    truth, found = _cells(true.responses.estimates, true.variance_shares.estimates), []
    for world, seed in _worlds(fitted, count, rng):
        model = est.vecm(world, rank=1)
        for corrected in (False, True):
            shocks = identify(model, draws=INTERVAL_DRAWS, seed=seed, bias_corrected=corrected)
            ends = zip(shocks.responses.interval(), shocks.variance_shares.interval(), strict=True)
            found.append([_cells(*end) for end in ends])
    lower, upper = np.reshape(found, (count, 2, 2, -1)).transpose(2, 0, 1, 3)
    usual, error = ((lower > truth) | (upper < truth)).mean(axis=0).max(axis=1)
    return Trial(
        question="How large is a response, or a variance share?",
        usual="Percentile bootstrap",
        usual_error=usual,
        method="`permanent_transitory(bias_corrected=True)`",
        error=error,
        power=np.mean(upper[:, 1, RESPONSES.index((TRANSITORY, "d", 0))] < 0),
        design=f"{DESIGN}; the worst of six responses and four shares; {INTERVAL_DRAWS} draws",
        alternative="A passing boom lowers liabilities at once, as estimated",
        replications=count,
        note="We tried four variants of the correction at this design, and kept the one that met "
        "the mark. These rates are from new samples.",
    )


def _broken(model: est.VECMResult, x: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A sample whose relation gives net output a weight smaller by ``BREAK`` after 1983."""
    found, at = model._coefficients, x.index.get_loc(FIRST_END) + 1
    forcing = rng.choice(model.residuals, model.nobs) + fixed_terms(model._system.design, found, 1)
    early = run_forward(found.var_matrix(1), x.to_numpy()[:2], forcing[: at - 2, :, None])[0]
    shift = np.outer(found.alpha, [0, BREAK, 0])
    # The constant moves too, so that the relation does not jump at the break.
    later = forcing[at - 2 :] - shift @ early[-1]
    changed = found.var_matrix(1) + np.pad(shift, ((0, 0), (0, 3)))
    late = run_forward(changed, early[-2:], later[..., None])[0]
    return pd.DataFrame(np.vstack([early, late[2:]]), x.index, x.columns)


def _constancy(x: pd.DataFrame, count: int, rng: np.random.Generator) -> Trial:
    def rejects(world: pd.DataFrame, form: str) -> list[bool]:
        options: dict[str, Any] = {"draws": RECURSIVE_DRAWS, "seed": int(rng.integers(2**31))}
        path = est.recursive_tests(
            est.vecm(world, rank=1), first_end=FIRST_END, form=form, **options
        )
        return [path.scaled_beta_constancy.max() > 1, path.beta_pvalue <= LEVEL]

    fitted = est.vecm(x, rank=1)
    sizes = [[rejects(world, form) for form in "ZR"] for world, _ in _worlds(fitted, count, rng)]
    usual, error = np.mean(sizes, axis=0).max(axis=0)
    return Trial(
        question="Is the long-run relation constant?",
        usual="Recursive χ² test, at any date",
        usual_error=usual,
        method="`recursive_tests(draws=)`",
        error=error,
        power=sum(rejects(_broken(fitted, x, rng), "R")[1] for _ in range(count)) / count,
        design=f"{DESIGN}; ends from 1983; the worse of the two forms; {RECURSIVE_DRAWS} draws",
        alternative=f"β on net output rises by {BREAK} in 1983, by the R form",
        replications=count,
    )
