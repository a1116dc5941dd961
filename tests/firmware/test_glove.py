"""glove.elf from reset, on the models of tests/firmware."""

import numpy as np
import pytest

import hfscope
from hfscope.acquisition.sources.protocol import Parser
from tests.firmware.bedside import mitdb_100, through_serial_port
from tests.firmware.glove_board import Glove
from tests.firmware.mcu import Violation, WatchdogReset

SECONDS = 6.0


def flat(_):
    return 0.0


def blocks_of(glove):
    return Parser().feed(bytes(glove.usart.received))


@pytest.fixture(scope="module")
def worn(build, data):
    ecg_mv, beats_s = mitdb_100(data, SECONDS)
    glove = Glove(build, data, ecg_mv)
    glove.mcu.run(SECONDS + 0.05)
    return glove, beats_s


def test_the_host_finds_the_annotated_beats_of_a_real_ecg_at_the_converter(worn):
    glove, beats_s = worn
    exam = through_serial_port(glove.usart.received, SECONDS)
    ecg = exam.recordings[0].ecg
    assert (ecg.rate_hz, ecg.unit) == (500, "mV")
    middles_s = ecg.times_s() + 0.0009  # of each ten conversions
    assert ecg.samples == pytest.approx([glove.ecg_mv(t) for t in middles_s], abs=0.03)
    assert hfscope.analyze(exam).recordings[0].r_peaks_s == pytest.approx(beats_s, abs=0.01)


def test_a_sample_is_the_mean_of_ten_evenly_paced_conversions(worn):
    glove, _ = worn
    counts = np.concatenate([block.counts[:, 0] for block in blocks_of(glove)])
    means = np.reshape(glove.conversions[: 10 * len(counts)], (-1, 10)).mean(axis=1)
    assert counts.tolist() == np.floor(means + 0.5).tolist()
    assert np.diff(glove.triggers_s) == pytest.approx(1 / 5000)


def test_a_host_that_joins_at_any_moment_loses_at_most_half_a_second(worn):
    wire = bytes(worn[0].usart.received)
    for start in range(1, 2000, 97):
        assert len(Parser().feed(wire[start : start + 1100])) > 0  # 1918 bytes are a second


def test_the_bin_file_is_an_image_for_the_start_of_flash(build):
    for board, ram_end in (("glove", 0x20080000), ("patch", 0x20010000)):
        image = (build / f"{board}.bin").read_bytes()
        stack, reset = np.frombuffer(image[:8], "<u4")
        assert 0x20000000 < stack <= ram_end
        assert 0x08000000 < reset < 0x08000000 + len(image) < 0x08004000


@pytest.mark.parametrize(
    ("lo_plus", "lo_minus", "flags"), [(True, False, 1), (False, True, 2), (None, None, 3)]
)
def test_each_lead_off_pin_and_a_loose_wire_flag_their_frame(build, data, lo_plus, lo_minus, flags):
    glove = Glove(build, data, flat)
    glove.mcu.run(0.03)
    glove.lo_plus, glove.lo_minus = lo_plus, lo_minus
    glove.mcu.run(0.033)
    glove.lo_plus = glove.lo_minus = False
    glove.mcu.run(0.075)
    assert [block.leads_off for block in blocks_of(glove)] == [0, flags, 0]


def test_a_railed_amplifier_reads_as_the_limits_that_are_described(build, data):
    glove = Glove(build, data, lambda t: 9.0 if t < 0.0099 else -9.0)
    glove.mcu.run(0.04)
    [block] = blocks_of(glove)
    channel = block.description.streams[0].channels[0]
    assert tuple(channel.values(block.counts[[-1, 0], 0])) == channel.limits
    assert channel.limits == pytest.approx((-1.5, 1.5), abs=0.001)  # ±1.65 V at a gain of 1100


def test_without_a_crystal_it_streams_from_the_rc_oscillator(build, data):
    glove = Glove(build, data, flat, crystal_hz=None)
    glove.mcu.run(0.16)
    assert glove.mcu.hz == 16e6
    assert np.diff(glove.triggers_s) == pytest.approx(1 / 5000)
    assert [block.first_index for block in blocks_of(glove)] == [0, 10]


def test_it_builds_for_another_crystal(firmware, run_tool, tmp_path, data):
    target = tmp_path / "glove.elf"
    options = f"BUILD={tmp_path}", "CRYSTAL_HZ=8000000"
    run_tool("make", "-C", firmware, *options, target, needs="arm-none-eabi-gcc")
    glove = Glove(tmp_path, data, flat, crystal_hz=8e6)
    glove.mcu.run(0.04)
    assert np.diff(glove.triggers_s) == pytest.approx(1 / 5000)
    assert len(blocks_of(glove)) == 1


def test_the_watchdog_restarts_a_board_whose_conversions_stop(build, data):
    glove = Glove(build, data, flat)
    glove.mcu.run(0.05)
    glove.timer_alive = False
    with pytest.raises(WatchdogReset):
        glove.mcu.run(0.55)


def test_the_core_is_mostly_idle_even_on_the_slowest_crystal(build, data):
    glove = Glove(build, data, flat)
    glove.mcu.run(0.01)
    glove.mcu.count_instructions()
    glove.mcu.run(0.11)
    assert 0 < glove.mcu.instructions / 0.1 < 8e6 / 10


@pytest.mark.parametrize(
    ("field", "value", "complaint"),
    [
        ("RCC.APB2ENR.ADC1EN", 0, "without RCC.APB2ENR.ADC1EN"),
        ("RCC.AHB1ENR.GPIOAEN", 0, "without RCC.AHB1ENR.GPIOAEN"),
        ("GPIOA.MODER.MODER5", 0, "pin 5 is in the wrong mode"),
        ("GPIOA.AFRH.AFRH9", 8, "pin 9 has the wrong function"),
        ("USART1.BRR.DIV_Fraction", 0, "baud rate is 120192"),
        ("USART1.CR1.PCE", 1, "not 8N1"),
        ("ADC1.CR2.EXTSEL", 6, "another trigger"),
    ],
)
def test_the_models_refuse_a_wrong_setting(build, data, field, value, complaint):
    with pytest.raises(Violation, match=complaint):
        Glove(build, data, flat, stuck={field: value}).mcu.run(0.05)
