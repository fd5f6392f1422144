from statistics import fmean

import numpy as np
import pytest

from benchmarks.outlook_calibration import KINDS, one_wing

FOUR_KINDS = "steady", "weather in spells", "a few very long repairs", "always under"


@pytest.mark.long
def test_the_range_holds_about_eight_outcomes_in_ten_and_scores_near_the_true_process():
    random = np.random.default_rng(1)
    scored = [s for kind in FOUR_KINDS for _, s in one_wing(KINDS[kind], (250, 800, 7), random)]

    def mean(figure):
        return fmean(each[figure] for each in scored)

    assert 0.72 <= mean("held") <= 0.88
    assert fmean(each["score"] for each in scored) < 1.3 * mean("true score")
    assert mean("fit score") < 1.3 * mean("true fit score")
    assert mean("chance") < 0.1
