"""Cointegrated VARs: agreement with gretl and R, and behaviour with 160 quarters."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from debtbook import estimators as est
from debtbook.estimators.cointegration.coefficients import Coefficients
from debtbook.estimators.cointegration.design import CASES
from debtbook.estimators.cointegration.simulation import run_forward
from debtbook.estimators.core.arrays import Array
from evidence import reference
from evidence.peers.cointegration.inputs import accounts
from evidence.rows import Agreement, Rate

PEERS = Path(__file__).resolve().parents[1] / "peers" / "cointegration"
GRETL, ACCOUNTS = "gretl 2022c", "US output, investment and government"

# A process as persistent as the liabilities chapter's estimates, in percent.
NAMES = ["c", "z", "d"]
ALPHA, BETA = np.array([[0.013], [0.045], [-0.07]]), np.array([[1], [-1.5], [0.07]])
GAMMA = np.array([[0.35, -0.02, 0.005], [-0.3, -0.13, 0.04], [1.4, -0.2, 0.83]])
SIGMA = np.array([[0.17, 0.18, 0.0], [0.18, 1.2, -0.4], [0.0, -0.4, 5.0]])
DRIFT = np.array([0.35, 0.75, -0.4])
BURN_IN = 48


def simulated_frame(rng: np.random.Generator, periods: int, rank: int = 1) -> pd.DataFrame:
    """Normal errors through that process, with or without its error correction."""
    return driven_by(rng.standard_normal((periods + BURN_IN, 3)), rank)


def driven_by(shocks: Array, rank: int = 1) -> pd.DataFrame:
    """The process under any shocks, less its first ``BURN_IN`` periods."""
    return all_driven_by(shocks[None], rank)[0]


def all_driven_by(shocks: Array, rank: int = 1) -> list[pd.DataFrame]:
    """The same for a stack of shocks, (samples, periods, series)."""
    model = Coefficients(BETA[:, :rank], ALPHA[:, :rank], GAMMA.T, SIGMA)
    forcing = DRIFT + shocks @ np.linalg.cholesky(SIGMA).T
    paths = run_forward(model.var_matrix(1), np.zeros((2, 3)), forcing.transpose(1, 2, 0))
    return [pd.DataFrame(path[BURN_IN - shocks.shape[1] :], columns=NAMES) for path in paths]


@cache
def gretl(name: str) -> Array:
    """One row of gretl's recorded answers."""
    row = pd.read_csv(PEERS / "gretl.csv", index_col="name").loc[name, "values"]
    return np.array(row.split(), dtype=float)


def agreements() -> Iterator[Agreement]:
    yield from on_us_accounts()
    if reference.available():
        yield from on_textbook_data()


def _rank_tests(result: est.JohansenResult) -> Array:
    parts = [result.trace, result.max_eigen, result.trace_pvalues, result.max_eigen_pvalues]
    return np.column_stack(parts).ravel()


def _estimates(model: est.VECMResult) -> Array:
    return np.r_[np.ravel(model.beta), np.ravel(model.alpha), model.loglik]


def on_us_accounts() -> Iterator[Agreement]:
    frame = accounts()

    def row(estimator: str, case: str, ours: object, *names: str) -> Agreement:
        theirs = np.concatenate([gretl(name) for name in names])
        flat = np.ravel(np.asarray(ours))
        return Agreement(estimator, GRETL, f"{ACCOUNTS}: {case}", flat, theirs, 1e-6)

    for number, case in enumerate(CASES, start=1):
        tests = [est.johansen(frame, diff_lags=lags, deterministic=case) for lags in range(3)]
        names = [f"rank tests {number} {lags}" for lags in (1, 2, 3)]
        yield row("johansen", f"{case}, 0-2 lags", [_rank_tests(test) for test in tests], *names)
        models = [_estimates(est.vecm(frame, rank=rank, deterministic=case)) for rank in (1, 2)]
        names = [f"vecm {number} {rank}" for rank in (1, 2)]
        yield row("vecm", f"{case}, ranks 1 and 2", np.concatenate(models), *names)

    model = est.vecm(frame, rank=1)
    first = np.column_stack([model.params["y"], model.std_errors["y"]]).ravel()
    errors = np.r_[model.beta_std_errors["ec1"].dropna(), first, model.equations.iloc[0, :2]]
    yield row("vecm", "standard errors and fit", errors, "beta errors", "first equation", "fit")
    on_beta = est.restriction_test(model, beta=[{"y": 1, "i": 1, "g": 1}])
    on_alpha = est.restriction_test(model, alpha=["g"])
    ours = [on_beta.stat, on_beta.pvalue, on_alpha.stat, on_alpha.pvalue]
    yield row("restriction_test", "beta; alpha", ours, "restriction beta", "restriction alpha")
    criteria = est.lag_selection(frame, max_lags=4).table.loc[1:, ["aic", "sic", "hq"]]
    yield row("lag_selection", "three criteria", criteria, "criteria")
    path = est.recursive_tests(model, first_end=107)
    shortest = np.r_[path.trace.iloc[0], path.beta_constancy.iloc[0]]
    yield row("recursive_tests", "Z form, 1989", shortest, "trace to 1989", "known beta to 1989")


def textbook(name: str) -> tuple[pd.DataFrame, int, pd.DataFrame | None]:
    """The series, lagged differences and centred seasonal dummies of a reference case."""
    data = reference.inputs(name)
    if "LRM" not in data:
        return data[["prod", "e", "U", "rw"]], 2, None
    seasons = pd.DataFrame(np.eye(4)[np.arange(len(data)) % 4, :3] - 0.25)
    return data[["LRM", "LRY", "IBO", "IDE"]], 1, seasons


def _textbook_model(name: str, case: str) -> est.VECMResult:
    frame, lags, seasons = textbook(name)
    return est.vecm(frame, rank=1, diff_lags=lags, deterministic=case, exog=seasons)


def on_textbook_data() -> Iterator[Agreement]:
    for country in ("denmark", "canada"):
        for number, case in enumerate(CASES, start=1):
            name, label = f"johansen_{country}_case{number}", f"{country.title()}: {case}"
            want, (frame, lags, seasons) = reference.case(name)["expected"], textbook(name)
            tests = est.johansen(frame, diff_lags=lags, deterministic=case, exog=seasons)
            theirs = np.column_stack(
                [want[k] for k in ("trace", "max_eig", "p_trace", "p_max_eig")]
            )
            yield Agreement("johansen", GRETL, label, _rank_tests(tests), theirs.ravel(), 1e-6)
            theirs = np.r_[want["beta"], want["alpha"], want["loglik_rank1"]]
            ours = _estimates(_textbook_model(name, case))
            yield Agreement("vecm", GRETL, label, ours, theirs, 1e-6)

    money, rates = [{"LRM": 1, "LRY": 1}, {"IBO": 1, "IDE": 1}], ["LRY", "IBO", "IDE"]
    restrictions: dict[str, tuple[str, str, list, list]] = {
        "restriction_dk_beta": ("Denmark: beta", "restricted constant", money, []),
        "restriction_dk_alpha": ("Denmark: alpha", "restricted constant", [], rates),
        "restriction_dk_both": ("Denmark: beta and alpha", "restricted constant", money, rates),
        "restriction_ca_alpha": ("Canada: alpha", "restricted trend", [], ["prod"]),
    }
    for name, (label, case, beta, alpha) in restrictions.items():
        test = est.restriction_test(_textbook_model(name, case), beta=beta, alpha=alpha)
        want = reference.case(name)["expected"]
        ours = np.r_[test.stat, test.pvalue, _estimates(test.restricted)]
        theirs = np.r_[want["LR"], want["p"], want["beta"], want["alpha"], want["loglik"]]
        yield Agreement(
            "restriction_test", "gretl 2022c and R: urca 1.3-3", label, ours, theirs, 1e-5
        )

    # The peer tells its second and third shocks apart by a zero on impact, which we do not offer.
    want, shared = reference.case("svec_canada")["expected"], [0, 3]
    model = _textbook_model("svec_canada", "restricted trend")
    shocks = est.permanent_transitory(model, impact_order=["rw"], horizon=48)
    of_unemployment = [
        paths.estimates.xs("U", axis=1, level="series").loc[horizons]
        for paths, horizons in [
            (shocks.responses, [0, 4, 8, 20]),
            (shocks.variance_shares, [1, 4, 8, 24, 48]),
        ]
    ]
    ours = np.vstack([shocks.impact, shocks.long_run, *of_unemployment])[:, shared]
    keys = ("B", "long_run", "irf_U_h0_4_8_20", "fevd_U_h1_4_8_24_48")
    theirs = np.vstack([want[key] for key in keys])[:, shared]
    label = "Canada: first permanent and transitory shock"
    yield Agreement("permanent_transitory", "R: vars 1.6-1", label, ours, theirs, 1e-5)


PERSISTENT = "With dynamics this persistent, 160 quarters are too few for the limit to apply."
BIASED = "The estimated dynamics are biased, and a bootstrap from them inherits the bias."
SETTLED = (
    "The samples start near the relation. One that opens far from it, as the US data of 1963 do, "
    "gives much more power."
)
NOTES = {
    "Trace test": PERSISTENT,
    "Maximum-eigenvalue test": PERSISTENT,
    "Trace test, simulated limit": PERSISTENT,
    "Trace test, Reinsel-Ahn": "The correction allows for the lags, not for their persistence.",
    "Trace test, Bartlett": "Where error correction is this slow, the factor overshoots.",
    "Restriction on beta": PERSISTENT,
    "Restriction on beta, bootstrap": BIASED,
    "Restriction on alpha": PERSISTENT,
    "Recursive test of beta, midway": "With error correction this slow, 80 quarters are too few.",
    "Eigenvalue interval": "The largest eigenvalue is biased upwards in short samples.",
    "Response interval, percentile": BIASED,
    "Response interval, hall": BIASED,
    "Response interval, standard error": BIASED,
}


def rates(replications: int, seed: int) -> Iterator[Rate]:
    rng, outcomes = np.random.default_rng(seed), defaultdict(list)
    for replication in range(replications):
        frames = [simulated_frame(rng, 160, rank) for rank in (0, 1)]
        # The resampled procedures take every second sample.
        for key, outcome in _outcomes(frames, int(rng.integers(2**31)), replication % 2 == 0):
            outcomes[key].append(outcome)
    for (method, measure, design), hits in outcomes.items():
        nominal = 0.95 if measure == "coverage" else 0.05
        note = NOTES.get(method, "") if measure != "power" else SETTLED * ("rank 0" in design)
        design = f"3 series, T=160, {design}"
        yield Rate(method, measure, design, nominal, float(np.mean(hits)), len(hits), note)


def _outcomes(frames: list[pd.DataFrame], seed: int, costly: bool) -> Iterator[tuple[tuple, bool]]:
    for rank, frame in enumerate(frames):
        result = est.johansen(frame)
        pvalues = {
            "Trace test": result.trace_pvalues,
            "Maximum-eigenvalue test": result.max_eigen_pvalues,
            "Trace test, Reinsel-Ahn": est.rank_test(result, correction="reinsel-ahn").pvalues,
            "Trace test, Bartlett": est.rank_test(result, correction="bartlett").pvalues,
        }
        for name, how in {"bootstrap": "bootstrap", "simulated limit": "simulated"}.items():
            if costly:
                drawn = est.rank_test(result, distribution=how, draws=99, steps=200, seed=seed)
                pvalues[f"Trace test, {name}"] = drawn.pvalues
        for method, by_rank in pvalues.items():
            yield (method, "size", f"null of the true rank {rank}"), by_rank[rank] <= 0.05
            if rank == 1:
                yield (method, "power", "null of rank 0, true rank 1"), by_rank[0] <= 0.05

    model, draws = est.vecm(frames[1], rank=1), 99 if costly else 0
    nulls: dict[tuple[str, str, str], dict] = {
        ("beta", "size", "a true restriction"): {"beta": [{"c": 1.5, "z": 1}]},
        ("beta", "power", "coefficients sum to zero"): {"beta": [dict.fromkeys(NAMES, 1)]},
        ("alpha", "size", "a true restriction"): {"alpha": [{"z": 0.07, "d": 0.045}]},
        ("alpha", "power", "z is weakly exogenous"): {"alpha": ["z"]},
    }
    for (matrix, measure, design), restriction in nulls.items():
        test = est.restriction_test(model, **restriction, draws=draws, seed=seed)
        yield (f"Restriction on {matrix}", measure, design), test.rejects()
        if costly:
            rejects = test.bootstrap_pvalue <= 0.05
            yield (f"Restriction on {matrix}, bootstrap", measure, design), rejects
    last_lag = est.lag_selection(frames[1], max_lags=3).table["pvalue"]
    yield ("Lag test", "size", "a third lag"), last_lag[3] < 0.05
    yield ("Lag test", "power", "the second lag"), last_lag[2] < 0.05

    path, (truth, eigenvalue) = est.recursive_tests(model, first_end=79), _truth()
    moved = path.scaled_beta_constancy.iloc[0] > 1
    yield ("Recursive test of beta, midway", "size", "constant parameters"), moved
    miss = abs(path.eigenvalues.iloc[-1, 0] - eigenvalue) / path.eigenvalue_std_errors.iloc[-1, 0]
    yield ("Eigenvalue interval", "coverage", "the largest eigenvalue"), miss < 1.96
    if costly:
        shocks = est.permanent_transitory(
            model, impact_order=["z"], horizon=4, draws=199, seed=seed
        )
        for method in ("percentile", "hall", "standard error"):
            low, high = (end["transitory 1", "d"][4] for end in shocks.responses.interval(method))
            design = "d a year after the transitory shock"
            yield (f"Response interval, {method}", "coverage", design), low <= truth <= high


@cache
def _truth() -> tuple[float, float]:
    """The process's response of d at four quarters, and its eigenvalue in a very long sample."""
    shocks = est.implied_shocks(
        alpha=pd.DataFrame(ALPHA, NAMES),
        beta=pd.DataFrame(BETA, NAMES),
        gammas=[pd.DataFrame(GAMMA, NAMES, NAMES)],
        sigma=pd.DataFrame(SIGMA, NAMES, NAMES),
        impact_order=["z"],
    )
    long = est.johansen(simulated_frame(np.random.default_rng(0), 100_000))
    return shocks.responses.estimates["transitory 1", "d"][4], long.eigenvalues[0]
