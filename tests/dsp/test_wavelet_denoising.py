import math

import numpy as np
import pytest

from hfscope.dsp import wavelet_denoising
from hfscope.dsp.wavelet_denoising import garrote_shrink, sinh_shrink
from tests.heart_sound_cases import snr_db


def test_the_thesis_shrinks_by_its_equation_3_1():
    above = math.exp((1.5 - 0.2) / 2) - math.exp((-1.5 + 0.2) / 2)
    shrunk = sinh_shrink(np.array([-1.5, -0.2, 0.1, 1.5]), 0.2)
    assert shrunk == pytest.approx([-above, 0, 0, above])


def test_the_newborn_paper_shrinks_by_its_equation_1():
    above = 0.9 - 0.4**2 / (2 * 0.9) * math.exp(2 * (0.4 - 0.9))
    below = 0.4 * (math.exp(8 * 0.3) - math.exp(8 * 0.2)) / (2 * (math.exp(3.2) - math.exp(1.6)))
    shrunk = garrote_shrink(np.array([-0.9, 0.1, 0.3, 0.4 - 1e-9, 0.4]), 0.4)
    assert shrunk == pytest.approx([-above, 0, below, 0.2, 0.2])


@pytest.mark.parametrize("name", ["sym8", "coif5", "db8"])
def test_hiss_between_thuds_is_lowered(name):
    since_s = np.arange(20000) / 2000 % 0.8
    thuds = np.sin(2 * np.pi * 45 * since_s) * np.exp(-(((since_s - 0.2) / 0.03) ** 2))
    noisy = thuds + thuds.std() * np.random.default_rng(0).standard_normal(len(thuds))
    assert snr_db(getattr(wavelet_denoising, name)(noisy), thuds) > snr_db(noisy, thuds) + 2


def test_the_thesis_leaves_what_is_under_its_seventh_level_at_22_khz():
    tone = np.sin(2 * np.pi * 40 * np.arange(4000) / 2000)
    assert snr_db(wavelet_denoising.sym8(tone), tone) > 30
