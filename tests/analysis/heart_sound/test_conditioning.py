from dataclasses import replace

import numpy as np
import pytest

from hfscope.analysis.heart_sound.conditioning import condition, condition_with_hum
from hfscope.domain.profile import ETZ1_GLOVE, GENERIC
from hfscope.domain.signal import Signal
from tests.heart_sound_cases import hum, lag_samples, simulated


def gain_db(hz, profile):
    tone = Signal(0.1 * hum(np.arange(4 * 22050) / 22050, hz, (1,)), 22050)
    return 20 * np.log10(condition(tone, profile).samples[2000:-2000].std() / 0.1)


@pytest.mark.parametrize(("hz", "db"), [(35, 0), (175, 0), (435, 9.7), (825, 17.6)])
def test_the_etz1_is_flat_to_200_hz_and_rises_toward_20_db(hz, db):
    assert gain_db(hz, ETZ1_GLOVE) == pytest.approx(db, abs=1)
    assert gain_db(hz, GENERIC) == pytest.approx(0, abs=0.5)


@pytest.mark.parametrize(("mains_hz", "notched_hz", "kept_hz"), [(None, 350, 360), (60, 360, 350)])
def test_the_etz1_notches_follow_the_mains(mains_hz, notched_hz, kept_hz):
    noise = Signal(np.random.default_rng(0).standard_normal(40000), 2000)
    sound = condition(noise, replace(ETZ1_GLOVE, mains_hz=mains_hz))
    power, bins_hz = np.abs(np.fft.rfft(sound.samples)) ** 2, np.fft.rfftfreq(40000, 1 / 2000)
    notched, kept = (power[np.abs(bins_hz - hz) < 0.5].mean() for hz in (notched_hz, kept_hz))
    assert notched < kept / 20


def test_the_equaliser_and_notches_move_no_heart_sound():
    pcg = simulated("murmur")
    assert lag_samples(condition(pcg, ETZ1_GLOVE).samples, condition(pcg).samples) == 0


def test_hum_as_loud_as_the_heart_is_half_of_the_power():
    pcg = simulated()
    humming = pcg.samples + condition(pcg).samples.std() * hum(pcg.times_s(), 60)
    assert condition_with_hum(replace(pcg, samples=humming))[1] == pytest.approx(0.5, abs=0.03)
    assert condition_with_hum(pcg)[1] == 0
