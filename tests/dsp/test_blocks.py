import numpy as np
import pytest

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.pipeline import analyze
from hfscope.domain.profile import ETZ1_GLOVE
from hfscope.dsp import equaliser, filters
from hfscope.dsp.ecg_filters import notch, without_wander

SAMPLES = np.random.default_rng(0).normal(3, 1, 60_000).astype(np.float32)
USERS = ("dsp.filters", "dsp.equaliser", "analysis.heart_sound.segmentation.peaks")


def with_blocks_of(monkeypatch, count):
    for module in USERS:
        monkeypatch.setattr(f"hfscope.{module}.BLOCK", count)


@pytest.mark.parametrize("block", [4099, 30_000])
@pytest.mark.parametrize(
    "step",
    [
        lambda x: filters.resample(x, 22_050, 2000),
        lambda x: filters.band_pass(x, 2000, 15, 800),
        lambda x: without_wander(x, 250, 0.4),
        lambda x: notch(x, 250, (50, 60)),
        lambda x: equaliser.equalise(x, 2000, ETZ1_GLOVE.equaliser),
    ],
)
def test_a_filter_does_not_depend_on_where_its_blocks_fall(monkeypatch, step, block):
    whole = step(SAMPLES)
    with_blocks_of(monkeypatch, block)
    np.testing.assert_allclose(step(SAMPLES), whole, atol=1e-4)


def test_a_report_does_not_depend_on_them(monkeypatch):
    exam = synthetic_exam("gallop", 30)
    whole = analyze(exam)
    with_blocks_of(monkeypatch, 7001)
    cut = analyze(exam)
    assert cut.triage == whole.triage
    assert cut.recordings[0].r_peaks_s == pytest.approx(whole.recordings[0].r_peaks_s, abs=1e-4)
    assert [s.peak_s for s in cut.recordings[0].sounds] == [
        s.peak_s for s in whole.recordings[0].sounds
    ]
