import numpy as np
import pandas as pd
import pytest

from debtbook.data import load
from debtbook.data.dataset import Dataset
from debtbook.papers.enlargement import inputs, recipe, samples
from debtbook.papers.enlargement.terms import COUNTRIES

SPECIFICATION = pd.DataFrame(
    [
        ("nominal", "CY CZ EE LT MT SK", "1993-01", 2, "1*"),
        ("long_rate", "CY CZ EE HU LT MT PL SK SI FR DE", "1997-01", 1, "0"),
        ("deficit", "CY CZ FR DE", "1993-01", 3, "0"),
        ("debt", "CY CZ PL FR DE", "1996-01", 1, "0"),
        ("gdp", "CY CZ LV LT MT SK SI FR DE", "1993-01", 1, "0"),
    ],
    columns=["system", "members", "first", "k", "model"],
).set_index("system")


@pytest.fixture(scope="package")
def archive(mirror):
    table = recipe.from_archive({name: mirror / name for name in recipe.FILES})
    return Dataset(table, "archive", "the archive")


@pytest.fixture(scope="package")
def study_of():
    """Five of the chapter's systems on some data, by default the bundled."""

    def build(data=None, first="1993-01", last="2003-12", countries=COUNTRIES):
        raw = inputs.read(data or load("enlargement"))
        rates = raw.per_dollar.mul(raw.dollars_per_euro, axis=0).combine_first(raw.per_euro)
        rates = inputs.until_the_euro(rates)
        series = {
            "nominal": np.log(rates),
            "long_rate": np.log(raw.yields.where(raw.yields > 0)),
            "deficit": -raw.balances,
            "debt": raw.debts,
            "gdp": np.log(raw.output_per_head),
        }
        study = samples.Study(series, SPECIFICATION, countries, pd.Period(first), pd.Period(last))
        for name, frame in series.items():
            moving = inputs.direct_quotations(raw, rates) if name == "nominal" else frame
            study.found[name] = samples.nearest(study, name, study.members(name), moving)
        return study

    return build
