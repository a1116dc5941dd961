"""patch.elf from reset, on the models of tests/firmware."""

import math

import numpy as np
import pytest

import hfscope
from hfscope.acquisition.sources.protocol import Parser
from tests.firmware.bedside import continuous, mitdb_100, through_serial_port
from tests.firmware.mcu import Violation, WatchdogReset
from tests.firmware.patch_board import Patch

SECONDS = 6.0
ELECTRODE_OFFSET_MV = -120.0  # there is no high-pass, so real counts are far from zero
ECG, SOUND = 0, 1


def flat(_):
    return 0.0


def started(build, data, ecg_mv=flat, sound=flat, **options):
    """A patch at its first DRDY, and a function that runs it until a time after that."""
    patch = Patch(build, data, ecg_mv, sound, **options)
    patch.mcu.run(1.0)
    return patch, lambda seconds: patch.mcu.run(patch.ads.first_ready_s + seconds)


def blocks_of(patch, stream):
    return [b for b in Parser().feed(bytes(patch.usart.received)) if b.stream == stream]


def counts_of(patch, stream):
    return np.concatenate([block.counts[:, 0] for block in blocks_of(patch, stream)])


@pytest.fixture(scope="module")
def worn(build, data):
    ecg_mv, beats_s = mitdb_100(data, SECONDS)
    sound = continuous(data / "ephnogram" / "ECGPCG0006.flac", SECONDS, 0.8)
    patch, run = started(build, data, lambda t: ecg_mv(t) + ELECTRODE_OFFSET_MV, sound)
    run(SECONDS + 0.08)
    return patch, beats_s


def test_the_host_finds_the_annotated_beats_of_a_real_ecg_at_the_converter(worn):
    patch, beats_s = worn
    exam = through_serial_port(patch.usart.received, SECONDS)
    ecg, pcg = exam.recordings[0].ecg, exam.recordings[0].pcg
    assert (ecg.rate_hz, ecg.unit, pcg.rate_hz, pcg.unit) == (500, "mV", 2000, "FS")
    expected_mv = [patch.ads.ecg_mv(t + 0.0005) for t in ecg.times_s()]  # from the second DRDY
    assert ecg.samples == pytest.approx(expected_mv, abs=0.03)
    assert hfscope.analyze(exam).recordings[0].r_peaks_s == pytest.approx(beats_s, abs=0.01)


def test_every_conversion_but_the_first_reaches_the_host(worn):
    patch, _ = worn
    ecg, sound = counts_of(patch, ECG), counts_of(patch, SOUND)
    means = np.reshape(patch.ads.conversions[1 : 1 + 4 * len(ecg)], (-1, 4)).mean(axis=1)
    assert means.max() < 0
    assert ecg.tolist() == np.ceil(means - 0.5).tolist()
    assert sound.tolist() == patch.adc.conversions[: len(sound)]
    assert len(sound) >= SECONDS * 2000 and sound.std() > 500


def test_the_stream_needs_6478_bytes_a_second_of_the_serial_links_11520(worn):
    wire = bytes(worn[0].usart.received)
    description = wire[:89]
    starts = np.cumsum([len(piece) + 89 for piece in wire.split(description)[1:-1]])
    assert starts[9] / 5 == 6478  # ten descriptions are five seconds


def test_24_bit_counts_keep_their_sign_to_both_rails(build, data):
    levels_mv = [-999.0, -1.0, 0.0, 1.0, 999.0]
    patch, run = started(build, data, lambda t: levels_mv[min(int(abs(t) / 0.008), 4)])
    run(0.06)
    [block] = blocks_of(patch, ECG)
    assert block.counts[[1, -2], 0].tolist() == [-(2**23), 2**23 - 1]
    values = block.description.streams[ECG].channels[0].values(block.counts[1::4, 0])
    assert values == pytest.approx([-2420 / 6, -1, 0, 1, 2420 / 6], abs=1e-4)


def test_one_wave_on_both_sensors_shows_at_the_same_described_time(build, data):
    def wave(time_s):
        return 0.5 * math.sin(2 * math.pi * 25 * time_s)

    patch, run = started(build, data, wave, wave)
    run(0.12)
    delays_s = []
    for number, stream in enumerate(blocks_of(patch, ECG)[0].description.streams):
        values = stream.channels[0].values(counts_of(patch, number))[: round(0.08 * stream.rate_hz)]
        times_s = stream.offset_s + np.arange(len(values)) / stream.rate_hz
        delays_s.append(np.angle(values @ np.exp(-2j * np.pi * 25 * times_s)) / (2 * np.pi * 25))
        assert stream.clock == 0
        assert np.ptp(values) == pytest.approx(1, abs=0.02)
    assert delays_s[SOUND] == pytest.approx(delays_s[ECG], abs=20e-6)


@pytest.mark.parametrize(("electrode", "flags"), [("positive_off", 1), ("negative_off", 2)])
def test_an_electrode_that_is_off_flags_the_ecg_and_not_the_sound(build, data, electrode, flags):
    patch, run = started(build, data)
    run(0.05)
    setattr(patch.ads, electrode, True)
    run(0.051)
    setattr(patch.ads, electrode, False)
    run(0.15)
    assert [block.leads_off for block in blocks_of(patch, ECG)] == [0, flags, 0]
    assert [block.leads_off for block in blocks_of(patch, SOUND)] == [0, 0, 0]


def test_a_damaged_spi_frame_becomes_a_gap_in_the_ecg_alone(build, data):
    patch, run = started(build, data)
    run(0.05)
    patch.ads.miso_stuck_at = 0xFF
    run(0.051)
    patch.ads.miso_stuck_at = None
    run(0.15)
    assert [(b.first_index, b.lost) for b in blocks_of(patch, ECG)] == [(0, 0), (40, 20)]
    assert [b.first_index for b in blocks_of(patch, SOUND)] == [0, 80, 160]


def test_the_watchdog_restarts_a_board_whose_converter_is_lost(build, data):
    patch, run = started(build, data)
    run(0.05)
    patch.ads.miso_stuck_at = 0x00
    with pytest.raises(WatchdogReset):
        run(0.55)


def test_an_absent_converter_is_named_on_the_serial_port_and_tried_again(build, data):
    patch = Patch(build, data, flat, flat)
    patch.ads.miso_stuck_at = 0xFF
    with pytest.raises(WatchdogReset):
        patch.mcu.run(2.0)
    assert patch.usart.received == b"The ECG converter does not answer. Check its wiring.\r\n"


def test_the_core_has_time_to_spare(build, data):
    patch, run = started(build, data)
    run(0.01)
    patch.mcu.count_instructions()
    run(0.09)
    spi_share = 2000 * (72 / 500e3 + 9e-6)
    cycles_per_instruction = 3  # generous: flash has no wait states at 16 MHz
    assert 0 < cycles_per_instruction * patch.mcu.instructions / 0.08 / 16e6 < 0.7 - spi_share


@pytest.mark.parametrize(
    ("field", "value", "complaint"),
    [
        ("RCC.APB2ENR.SYSCFGEN", 0, "without RCC.APB2ENR.SYSCFGEN"),
        ("SPI1.CR1.CPHA", 0, "not in mode 1"),
        ("SPI1.CR1.BR", 1, "SCLK is too fast"),
        ("GPIOA.AFRL.AFRL6", 0, "pin 6 has the wrong function"),
        ("GPIOB.MODER.MODER0", 3, "pin 0 is in the wrong mode"),
        ("SYSCFG.EXTICR1.EXTI0", 0, "not on port B"),
        ("ADC123_Common.CCR.CKMODE", 0, "no clock"),
        ("ADC1.SMPR1.SMP6", 6, "cannot start"),
        ("SysTick.RVR.RELOAD", 400, "before it has powered up"),
    ],
)
def test_the_models_refuse_a_wrong_setting(build, data, field, value, complaint):
    with pytest.raises(Violation, match=complaint):
        Patch(build, data, flat, flat, stuck={field: value}).mcu.run(1.3)
