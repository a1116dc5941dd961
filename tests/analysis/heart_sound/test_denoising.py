from argparse import Namespace
from dataclasses import replace

import numpy as np
import pytest

from hfscope.analysis.heart_sound.denoising import METHODS, clean
from hfscope.domain.errors import InputError
from hfscope.domain.signal import Signal
from hfscope.dsp.filters import resample
from hfscope.training.evaluation import denoise
from tests.heart_sound_cases import hum, lag_samples, simulated, snr_db


def test_the_default_meets_its_targets_on_unheard_people(data):
    (row,) = denoise.run(Namespace(data=data, folds=[0], limit=16, methods=["u-net"]))
    assert row["hiss_db"] > 6
    assert row["hiss_on_murmur_db"] > 5
    assert row["hum_db"] > 15
    assert row["ward_db"] > 5
    assert row["clean_murmur_db"] > 20


@pytest.mark.parametrize("method", METHODS)
def test_length_and_timing_are_kept_at_any_rate_and_gain(method):
    heart = simulated(seconds=4)
    pcg = Signal(resample(heart.samples, heart.rate_hz, 22050)[:-7], 22050)
    cleaned = clean(pcg, method).samples
    assert len(cleaned) == len(pcg.samples)
    assert abs(lag_samples(cleaned, pcg.samples)) <= 2
    in_counts = clean(replace(pcg, samples=pcg.samples * 32768), method).samples
    assert in_counts / 32768 == pytest.approx(cleaned, abs=1e-4)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("length", [0, 1, 50, 300, 4000])
def test_silence_and_scraps_come_back_whole(method, length):
    assert not clean(Signal(np.zeros(length), 2000), method).samples.any()
    assert len(clean(Signal(np.sin(np.arange(length)), 2000), method).samples) == length


@pytest.mark.parametrize(("hz", "gain"), [(50, 0), (60, 0), (130, 1), (625, 0.4), (825, 0)])
def test_the_epcg_paper_notches_the_mains_and_cuts_at_600_hz(hz, gain):
    tone = Signal(hum(np.arange(8000) / 2000, hz, (1,)), 2000)
    assert clean(tone, "low-pass").samples[2000:-2000].std() == pytest.approx(gain, abs=0.08)


def test_wiener_lowers_hiss_without_a_model():
    heart = simulated()
    hiss = heart.samples.std() * np.random.default_rng(0).standard_normal(len(heart.samples))
    cleaned = clean(replace(heart, samples=heart.samples + hiss), "wiener")
    assert snr_db(cleaned.samples, heart.samples) > 6


def test_an_unknown_method_is_refused_with_the_names_to_choose_from():
    with pytest.raises(InputError, match="sym8"):
        clean(simulated(), "haar")
