"""The bootstrap distribution of impulse responses and variance shares."""

from dataclasses import replace
from functools import partial

import numpy as np

from debtbook.estimators.cointegration.bias import Bias
from debtbook.estimators.cointegration.error_correction import VECMResult
from debtbook.estimators.cointegration.identification import Scheme, flat_paths
from debtbook.estimators.cointegration.simulation import bootstrap_samples, refit
from debtbook.estimators.core.arrays import Array
from debtbook.estimators.core.quantiles import row_quantiles
from debtbook.estimators.core.resampling import batches

# Quantiles are exact within a block of this many draws and averaged over blocks, which keeps
# memory flat at a cost far below the simulation's own noise. A multiple of the batch size.
BLOCK = 10_000


def draw_paths(
    model: VECMResult, scheme: Scheme, bias: Bias | None, rng: np.random.Generator, size: int
) -> Array:
    """Flattened responses, then shares, of re-estimated models: (cells, size)."""
    system = model._system
    if bias is None:
        samples = bootstrap_samples(system, model._coefficients, rng, size)
    else:
        samples = bootstrap_samples(system, bias.corrected_model(), rng, size, bias.residuals())
    found = refit(system, samples, model.rank, model._spaces)
    found = found if bias is None else bias.removed(found)
    top = found.beta[:, model._pivots]
    beta = np.linalg.solve(top.mT, found.beta.mT).mT
    return flat_paths(replace(found, beta=beta, alpha=found.alpha @ top.mT), scheme)


def bootstrap_summary(
    model: VECMResult,
    scheme: Scheme,
    centre: Array,
    draws: int,
    seed: int,
    level: float,
    bias: Bias | None = None,
) -> dict[str, Array]:
    """Mean, standard error and quantiles of each cell, whose estimates are ``centre``."""
    probabilities = np.array([(1 - level) / 2, 0.5, (1 + level) / 2])
    # Single precision halves the cost of ranking, and seven digits are plenty for a quantile.
    block = np.empty((len(centre), min(draws, BLOCK)), dtype=np.float32)
    total, squares, quantiles = np.zeros(len(centre)), np.zeros(len(centre)), 0.0
    done = 0
    for batch in batches(partial(draw_paths, model, scheme, bias), draws, seed):
        start, size = done % BLOCK, batch.shape[1]
        block[:, start : start + size] = batch
        batch -= centre[:, None]
        total += batch.sum(axis=1)
        squares += np.vecdot(batch, batch)
        done += size
        if start + size == BLOCK or done == draws:
            quantiles += (
                row_quantiles(block[:, : start + size], probabilities) * (start + size) / draws
            )
    lower, median, upper = np.transpose(quantiles)
    variance = np.maximum(squares - total**2 / draws, 0) / max(draws - 1, 1)
    return {
        "mean": centre + total / draws,
        "median": median,
        "std_error": np.sqrt(variance),
        "lower": lower,
        "upper": upper,
    }
