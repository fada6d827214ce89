"""Long-run coefficients of dynamic panels: mean group and pooled mean group."""

from debtbook.estimators.mean_group.bootstrap import PooledMeanGroupBootstrap
from debtbook.estimators.mean_group.pooled import pooled_mean_group
from debtbook.estimators.mean_group.results import MeanGroupResult, PooledMeanGroupResult
from debtbook.estimators.mean_group.unpooled import HausmanTest, hausman, mean_group_estimator

__all__ = [
    "HausmanTest",
    "MeanGroupResult",
    "PooledMeanGroupBootstrap",
    "PooledMeanGroupResult",
    "hausman",
    "mean_group_estimator",
    "pooled_mean_group",
]
