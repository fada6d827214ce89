"""Panel regressions whose slopes change at a threshold."""

from debtbook.estimators.thresholds.dynamic import (
    dynamic_panel_threshold,
    two_stage_panel_threshold,
)
from debtbook.estimators.thresholds.linearity import ThresholdTest, threshold_test
from debtbook.estimators.thresholds.resampled import ThresholdBootstrap
from debtbook.estimators.thresholds.results import DynamicPanelThreshold, PanelThreshold
from debtbook.estimators.thresholds.static import panel_threshold

__all__ = [
    "DynamicPanelThreshold",
    "PanelThreshold",
    "ThresholdBootstrap",
    "ThresholdTest",
    "dynamic_panel_threshold",
    "panel_threshold",
    "threshold_test",
    "two_stage_panel_threshold",
]
