from dataclasses import replace

import numpy as np
import pytest

from hfscope.analysis.decision.oximetry_screen import screen_oximetry
from hfscope.analysis.measurements import oximetry
from hfscope.analysis.measurements.oximetry import measure_oximetry
from hfscope.domain.signal import Signal, Span


def lights(ratio=0.5, pulse_bpm=130, perfusion=0.02, rate_hz=100, seconds=15, motion=0.0, seed=0):
    """Light dims with each pulse, quickly and then slowly, with a dicrotic wave after it."""
    rng = np.random.default_rng(seed)
    times_s = np.arange(round(seconds * rate_hz)) / rate_hz
    phase = times_s * pulse_bpm / 60 % 1
    blood = np.exp(-(((phase - 0.25) / 0.13) ** 2)) + 0.4 * np.exp(-(((phase - 0.6) / 0.16) ** 2))
    shaking = np.interp(times_s, np.arange(0, seconds, 0.2), rng.normal(size=round(seconds / 0.2)))
    common = 0.003 * np.sin(2 * np.pi * 0.25 * times_s) + motion * shaking
    return tuple(
        Signal(
            level * (1 - depth * blood + common) + rng.normal(0, 8, len(phase)), rate_hz, "count"
        )
        for level, depth in ((90_000, ratio * perfusion), (120_000, perfusion))
    )


def log(data, name, rate_hz):
    rows = np.loadtxt(data / "user-logs" / name, delimiter=",", skiprows=1)
    return Signal(rows[:, 1], rate_hz, "count"), Signal(rows[:, 2], rate_hz, "count")


def values(reading):
    return reading.spo2_percent, reading.pulse_bpm, reading.perfusion_percent


@pytest.mark.parametrize(("ratio", "percent"), [(0.4, 99.8), (0.7, 94.0), (1.0, 80.1)])
def test_saturation_follows_the_makers_curve(ratio, percent):
    assert measure_oximetry(*lights(ratio)).spo2_percent == pytest.approx(percent, abs=0.5)


@pytest.mark.parametrize("rate_hz", [25, 100, 400])
@pytest.mark.parametrize("pulse_bpm", [35, 70, 150, 220])
def test_pulse_and_perfusion_are_those_put_in(pulse_bpm, rate_hz):
    reading = measure_oximetry(*lights(pulse_bpm=pulse_bpm, rate_hz=rate_hz))
    assert reading.pulse_bpm == pytest.approx(pulse_bpm, rel=0.02)
    assert reading.perfusion_percent == pytest.approx(2, rel=0.3)


def test_an_uncalibrated_value_says_so():
    assert measure_oximetry(*lights(), False).reasons == (oximetry.UNCALIBRATED,)
    calibrated = measure_oximetry(*lights(), True)
    assert calibrated.calibrated
    assert calibrated.reasons == ()


@pytest.mark.parametrize("seed", range(5))
def test_motion_withholds_every_value(seed):
    reading = measure_oximetry(*lights(motion=0.03, seed=seed))
    assert values(reading) == (None, None, None)
    assert reading.reasons == (oximetry.MOTION,)


@pytest.mark.parametrize("motion", [0.001, 0.002, 0.004, 0.008])
@pytest.mark.parametrize(("ratio", "percent"), [(0.5, 98.8), (0.8, 90.3)])
def test_slight_motion_gives_the_right_value_or_none(ratio, percent, motion):
    for seed in range(5):
        found = measure_oximetry(*lights(ratio, motion=motion, seed=seed)).spo2_percent
        assert found is None or found == pytest.approx(percent, abs=1.5)


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda light: replace(light, samples=light.samples / 100), oximetry.NO_CONTACT),
        (lambda light: replace(light, gaps=(Span(1, 14),)), oximetry.NO_CONTACT),
        (lambda light: replace(light, samples=np.full(1500, 2**18 - 1)), oximetry.SATURATED),
        (lambda light: replace(light, samples=np.full(1500, 90_000)), oximetry.NO_PULSE),
        (lambda light: light.cut(0, 2), oximetry.TOO_SHORT),
        (lambda light: light.cut(0, 0), oximetry.TOO_SHORT),
        (lambda light: Signal(light.samples[::20], 5), oximetry.TOO_SLOW),
    ],
)
def test_each_trouble_is_named_and_gives_no_value(spoil, reason):
    reading = measure_oximetry(*map(spoil, lights()))
    assert values(reading) == (None, None, None)
    assert reading.reasons == (reason,)


def test_a_sensor_on_a_table_finds_no_pulse():
    reading = measure_oximetry(*lights(perfusion=0))
    assert values(reading) == (None, None, None)


def test_a_real_good_log_gives_a_healthy_adults_values(data):
    reading = measure_oximetry(*log(data, "max30102_good.csv", 25))
    assert 96 <= reading.spo2_percent <= 100
    assert reading.pulse_bpm == pytest.approx(68, abs=3)  # crests 22 samples apart


def test_a_real_log_with_its_channels_crossed_gives_a_pulse_but_no_saturation(data):
    """Its red pulses twice as deeply as its infrared. A dying baby's would too: never swap them."""
    red, infrared = log(data, "max30102_finger_on.csv", 99.25)
    reading = measure_oximetry(red, infrared)
    assert reading.spo2_percent is None
    assert reading.pulse_bpm == pytest.approx(70, abs=3)
    assert reading.reasons == (oximetry.OFF_CURVE,)
    assert 95 <= measure_oximetry(infrared, red).spo2_percent <= 100


def test_a_saturation_below_the_curve_cautions_the_screen_and_a_moving_foot_does_not():
    blue, moving = (measure_oximetry(*pair) for pair in (lights(ratio=1.5), lights(motion=0.05)))
    assert (blue.spo2_percent, moving.spo2_percent) == (None, None)
    assert screen_oximetry((), [blue]).cautions == (oximetry.OFF_CURVE,)
    assert screen_oximetry((), [moving]).cautions == ()


def test_the_seconds_in_which_a_real_finger_moved_are_withheld(data):
    red, infrared = log(data, "max30102_finger_on.csv", 99.25)
    assert values(measure_oximetry(infrared.cut(31, 37), red.cut(31, 37))) == (None, None, None)
