from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from hfscope.acquisition.calibration import delay, taps
from hfscope.acquisition.calibration.equaliser_fit import fit_equaliser
from hfscope.acquisition.devices import DeviceChoice
from hfscope.acquisition.simulator.serving import SocketServer
from hfscope.acquisition.simulator.synthetic import SIMULATED, synthetic_exam
from hfscope.domain.errors import DeviceError, InputError
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.profile import ETZ1_GLOVE
from hfscope.domain.signal import Signal
from hfscope.dsp.equaliser import equalise

RATE_HZ = 8000
TIMES_S = np.arange(8 * RATE_HZ) / RATE_HZ
AD8232 = signal.butter(2, 40, fs=RATE_HZ, output="sos")


def tapped(sound_late_ms, jolt_s=0.004, sign=1, every_s=1.013):
    rng = np.random.default_rng(0)
    since_s = (TIMES_S - 0.3) % every_s
    jolts = sign * 900 * np.exp(-since_s / jolt_s)
    ecg = 2000 + signal.sosfilt(AD8232, jolts)[::16] + rng.normal(0, 1, 4000)
    since_s = (since_s - sound_late_ms / 1000) % every_s
    sound = 0.6 * np.exp(-since_s / 0.02) * np.sin(2 * np.pi * 120 * since_s)
    return Signal(sound + rng.normal(0, 0.003, len(sound)), RATE_HZ), Signal(ecg, 500, "count")


def qrs_late_ms():
    """By passing a QRS through the filter, with no formula."""
    qrs = np.exp(-0.5 * ((TIMES_S - 1) / 0.012) ** 2)
    return 1000 * (TIMES_S[np.argmax(signal.sosfilt(AD8232, qrs))] - 1)


@pytest.mark.parametrize("late_ms", [-40, 0, 23, 180])
@pytest.mark.parametrize(("jolt_s", "sign"), [(0.002, 1), (0.03, -1)])
def test_taps_give_the_delay_that_a_heartbeat_meets(late_ms, jolt_s, sign):
    measured_ms = taps.sound_delay_ms(*tapped(late_ms, jolt_s, sign))
    assert measured_ms == pytest.approx(late_ms - qrs_late_ms(), abs=2)


def test_taps_that_miss_a_sensor_give_no_delay():
    sound, ecg = tapped(20)
    hiss = np.random.default_rng(1).normal(0, 0.01, len(TIMES_S))
    with pytest.raises(DeviceError, match="too few taps"):
        taps.sound_delay_ms(Signal(hiss, RATE_HZ), ecg)
    for untapped in (Signal(hiss[:4000], 500), synthetic_exam().recordings[0].ecg):
        with pytest.raises(DeviceError, match="do not show in the ECG"):
            taps.sound_delay_ms(sound, untapped)


@pytest.mark.parametrize(("last_ms", "stored_ms"), [(35.0, 31.0), (35.1, None)])
def test_a_profile_is_calibrated_only_if_five_openings_agree_within_5_ms(last_ms, stored_ms):
    earlier = replace(ETZ1_GLOVE, name="ward", sound_delay_ms=12.0)
    result = delay.judge([30, 31, 32, 31, last_ms], earlier)
    assert result.profile == replace(earlier, sound_delay_ms=stored_ms)


def test_the_guided_calibration_opens_a_real_port_five_times():
    steps = []
    with SocketServer(Exam((Recording(*tapped(30, every_s=0.51), profile=SIMULATED),))) as server:
        result = delay.calibrate_delay(
            DeviceChoice(port=server.address),
            ETZ1_GLOVE,
            lambda step, *_: steps.append(step),
            tapping_s=2.1,
        )
    assert set(steps) == {1, 2, 3, 4, 5}
    assert result.profile.sound_delay_ms == pytest.approx(30 - qrs_late_ms(), abs=2)
    assert result.profile.name == "etz-1-calibrated"
    assert result.profile.equaliser == ETZ1_GLOVE.equaliser


def test_the_fitted_equaliser_undoes_a_dull_stethoscope_on_a_real_heart(data):
    from hfscope.records.formats.sound_files import read_sound

    reference = read_sound(data / "cinc2016" / "a0001.flac")
    dull = signal.butter(1, 250, fs=reference.rate_hz)
    muffled = 0.2 * signal.lfilter(*dull, reference.samples)[777:]
    curve = fit_equaliser(Signal(muffled, reference.rate_hz), reference)
    corrected = equalise(muffled, reference.rate_hz, curve)
    hz, wanted = signal.welch(reference.samples, reference.rate_hz)
    band = (hz > 40) & (hz < 700)
    before, after = (
        np.ptp(10 * np.log10(signal.welch(s, reference.rate_hz)[1] / wanted)[band])
        for s in (muffled, corrected)
    )
    assert before > 12
    assert after < 2


def test_an_equaliser_never_lifts_by_more_than_20_db():
    hiss = np.random.default_rng(0).normal(0, 0.1, len(TIMES_S))
    deaf = signal.sosfilt(signal.butter(6, 250, fs=RATE_HZ, output="sos"), hiss)
    curve = fit_equaliser(Signal(deaf, RATE_HZ), Signal(hiss, RATE_HZ))
    assert max(db for _, db in curve) == 20


def test_a_silent_recording_fits_no_equaliser():
    with pytest.raises(InputError, match="neither silent nor clipped"):
        fit_equaliser(Signal(np.zeros(80_000), RATE_HZ), synthetic_exam().recordings[0].pcg)
