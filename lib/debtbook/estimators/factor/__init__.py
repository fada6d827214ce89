"""The latent-factor panel model of contagion."""

from debtbook.estimators.factor.contagion import contagion_model
from debtbook.estimators.factor.fit import ContagionModel
from debtbook.estimators.factor.null_bootstrap import NullBootstrap

__all__ = ["ContagionModel", "NullBootstrap", "contagion_model"]
