"""Oxygen saturation, pulse and perfusion from a MAX30102's red and infrared samples."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.signal import find_peaks

from hfscope.domain.report import Oximetry
from hfscope.domain.signal import Samples, Signal
from hfscope.domain.text import Text
from hfscope.dsp.filters import band_pass, resample

RATE_HZ = 50.0
LOWEST_RATE_HZ = 12.0
SHORTEST_S = 3.5
WINDOW_S, HOP_S = 6.0, 2.0
PULSE_BAND_HZ = (0.45, 6.0)
FULL_BAND_HZ = (0.4, 12.0)  # keeps the height of a newborn's quick pulse
PULSE_BPM = (28.0, 250.0)

DARK_COUNTS = 5000.0  # of 18 bits; with nothing on the sensor, little light comes back
FULL_SCALE_COUNTS = 2**18 - 1
PERFUSION_PERCENT = (0.05, 20.0)
LEAST_REPEAT = 0.65  # correlation of the pulse wave with itself one beat later
LEAST_AGREEMENT = 0.85  # correlation of red with infrared
LARGEST_SWELL = 2.5  # of the tallest pulse in a window over the usual one
LEAST_STEADY_SHARE = 0.5
LARGEST_SPREAD_PERCENT = 4.0

# The curve in Maxim's reference design, highest power first. It peaks at a ratio of 0.337.
CURVE = (-45.060, 30.354, 94.845)
RATIOS = (0.2, 1.3)

TOO_SHORT = Text("The oximeter's signal is too short. Keep the sensor on for ten seconds.")
TOO_SLOW = Text("The oximeter sends too few samples. Set it to 25 a second or more.")
NO_CONTACT = Text("The oximeter is not on the skin. Wrap it around the hand or foot.")
SATURATED = Text("The oximeter is dazzled. Shield it from light, or lower its LED current.")
NO_PULSE = Text("The oximeter finds no pulse. Warm the hand or foot, and place the sensor again.")
MOTION = Text("The oximeter's pulse is unsteady. Hold the hand or foot still, and measure again.")
OFF_CURVE = Text(
    "The saturation is very low, or the oximeter's red and infrared are swapped. "
    "Check with another oximeter now."
)
UNCALIBRATED = Text("This oximeter is not calibrated. Confirm the value with a clinical oximeter.")


@dataclass(frozen=True)
class _Pulse:
    ratio: float
    rate_bpm: float
    perfusion_percent: float


def measure_oximetry(red: Signal, infrared: Signal, calibrated: bool = False) -> Oximetry:
    """Medians over the steady windows. All is withheld unless half of the windows are steady."""
    if min(red.rate_hz, infrared.rate_hz) < LOWEST_RATE_HZ:
        return Oximetry(calibrated=calibrated, reasons=(TOO_SLOW,))
    verdicts = [_judge(red.cut(*span), infrared.cut(*span)) for span in _windows(red, infrared)]
    pulses = [verdict for verdict in verdicts if isinstance(verdict, _Pulse)]
    if not pulses or len(pulses) < LEAST_STEADY_SHARE * len(verdicts):
        troubles = [verdict for verdict in verdicts if isinstance(verdict, Text)]
        trouble = max(troubles, key=troubles.count, default=TOO_SHORT)
        return Oximetry(calibrated=calibrated, reasons=(trouble,))
    ratios = np.array([pulse.ratio for pulse in pulses])
    saturations = np.polyval(CURVE, np.maximum(ratios, -CURVE[1] / (2 * CURVE[0])))
    rate_bpm = float(np.median([pulse.rate_bpm for pulse in pulses]))
    perfusion = float(np.median([pulse.perfusion_percent for pulse in pulses]))
    if np.median(ratios) < RATIOS[0]:
        return Oximetry(calibrated=calibrated, reasons=(NO_PULSE,))
    if np.median(ratios) > RATIOS[1]:
        return Oximetry(None, rate_bpm, perfusion, calibrated, (OFF_CURVE,))
    if np.ptp(np.percentile(saturations, (25, 75))) > LARGEST_SPREAD_PERCENT:
        return Oximetry(calibrated=calibrated, reasons=(MOTION,))
    reasons = () if calibrated else (UNCALIBRATED,)
    return Oximetry(float(np.median(saturations)), rate_bpm, perfusion, calibrated, reasons)


def _windows(red: Signal, infrared: Signal) -> list[tuple[float, float]]:
    start_s, end_s = max(red.start_s, infrared.start_s), min(red.end_s, infrared.end_s)
    if end_s - start_s < SHORTEST_S:
        return []
    length_s = min(WINDOW_S, end_s - start_s)
    count = 1 + round((end_s - start_s - length_s) / HOP_S)
    return [(at_s, at_s + length_s) for at_s in np.linspace(start_s, end_s - length_s, count)]


def _judge(red: Signal, infrared: Signal) -> _Pulse | Text:
    """One window's pulse, or what is wrong with it."""
    for light in (red, infrared):
        if light.valid().mean() < 0.9 or np.median(light.bridged()) < DARK_COUNTS:
            return NO_CONTACT
        ceiling = light.limits[1] if light.limits else FULL_SCALE_COUNTS
        if np.mean(np.abs(light.samples - ceiling) < 1) > 0.02:
            return SATURATED
    red_wave, wave = _pulse_wave(red), _pulse_wave(infrared)
    red_wave, wave = red_wave[: len(wave)], wave[: len(red_wave)]
    if 100 * np.ptp(wave) < PERFUSION_PERCENT[0] or np.ptp(red_wave) == 0:
        return NO_PULSE
    period = _period(wave)
    agreement = np.corrcoef(red_wave, wave)[0, 1]
    if period is None or agreement < LEAST_AGREEMENT:
        return NO_PULSE if agreement < 0.5 else MOTION
    whole = round(period)
    heights = np.ptp(sliding_window_view(_pulse_wave(infrared, FULL_BAND_HZ), whole), axis=1)
    perfusion = 100 * float(np.median(heights))
    if perfusion < PERFUSION_PERCENT[0]:
        return NO_PULSE
    if perfusion > PERFUSION_PERCENT[1] or heights.max() > LARGEST_SWELL * np.median(heights):
        return MOTION
    return _Pulse(_ratio(red_wave, wave, whole), 60 * RATE_HZ / period, perfusion)


def _ratio(red_wave: Samples, wave: Samples, period: int) -> float:
    """Red over infrared, in the part of their slopes that comes again one beat later.

    Motion moves both lights alike, which reads as 80%. It does not repeat, and so drops out.
    """
    red, infrared = np.diff(red_wave), np.diff(wave)
    both = red[period:] @ infrared[:-period] + red[:-period] @ infrared[period:]
    return float(both / (2 * infrared[period:] @ infrared[:-period]))


def _pulse_wave(light: Signal, band_hz: tuple[float, float] = PULSE_BAND_HZ) -> Samples:
    """The pulsing part of the light, as a share of all of it."""
    samples = light.bridged()
    share = resample(samples / np.median(samples) - 1, light.rate_hz, RATE_HZ)
    return band_pass(share, RATE_HZ, *band_hz)


def _period(wave: Samples) -> float | None:
    """The shortest lag, in samples, at which the wave's slope repeats about as well as at any."""
    slope = np.diff(wave).astype(np.float64)
    longest = min(round(60 * RATE_HZ / PULSE_BPM[0]), len(slope) * 3 // 5)
    products = np.correlate(slope, slope, "full")[len(slope) - 1 :][:longest]
    heads, tails = np.cumsum(slope**2)[::-1], np.cumsum(slope[::-1] ** 2)[::-1]
    repeat = products / np.sqrt(heads * tails + 1e-30)[:longest]
    lags = find_peaks(repeat, height=LEAST_REPEAT)[0]
    lags = lags[lags >= 60 * RATE_HZ / PULSE_BPM[1]]
    if not len(lags):
        return None
    lag = lags[repeat[lags] >= 0.8 * repeat[lags].max()][0]
    before, top, after = repeat[lag - 1 : lag + 2]
    return float(lag + (before - after) / (2 * (before - 2 * top + after)))
