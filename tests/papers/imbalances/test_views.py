import pandas as pd

from debtbook.contents import default_parameters
from debtbook.lesson import Lesson
from debtbook.papers.imbalances.views import views

LIVE = pd.DataFrame({"b": {"EMU / after": 9.0}})


def on_stand_in(**changes):
    page = Lesson("imbalances", default_parameters("imbalances") | changes)
    page.stand_in("Annual data.")
    return views(page, "responses", LIVE)


def test_the_recorded_quarterly_estimates_lead_the_stand_ins():
    found = on_stand_in()
    assert 0 < found.lead.b["EMU / after"] < 0.01
    assert found.live is LIVE
    assert "Recorded" in found.source


def test_a_rerun_speaks_only_of_its_own_estimates():
    found = on_stand_in(split=1995)
    assert found.lead is LIVE
    assert (found.recorded, found.source) == (None, "")
