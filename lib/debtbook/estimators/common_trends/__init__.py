"""Common trends of a cointegrated system, and the checks that its specification needs."""

from debtbook.estimators.common_trends.critical_values import trace_critical_values
from debtbook.estimators.common_trends.decomposition import GonzaloGrangerResult, gonzalo_granger
from debtbook.estimators.common_trends.influence import RankInfluenceResult, rank_influence
from debtbook.estimators.common_trends.small_samples import TraceSimulationResult, simulate_trace
from debtbook.estimators.common_trends.specification import (
    DeterministicTestsResult,
    LagTestsResult,
    deterministic_tests,
    lag_tests,
)
from debtbook.estimators.common_trends.weights_test import TrendWeightsTest
from debtbook.estimators.common_trends.wild import wild_rank_test

__all__ = [
    "DeterministicTestsResult",
    "GonzaloGrangerResult",
    "LagTestsResult",
    "RankInfluenceResult",
    "TraceSimulationResult",
    "TrendWeightsTest",
    "deterministic_tests",
    "gonzalo_granger",
    "lag_tests",
    "rank_influence",
    "simulate_trace",
    "trace_critical_values",
    "wild_rank_test",
]
