from dataclasses import replace

import numpy as np
import pytest
from scipy import signal

from hfscope.acquisition import signal_checks
from hfscope.acquisition.devices import DeviceChoice, Port
from hfscope.acquisition.doctor import check_brltty, check_libraries, check_signals
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.domain.profile import GENERIC
from hfscope.domain.signal import Span
from hfscope.records.formats.sound_files import read_sound

GOOD = synthetic_exam(seconds=3).recordings[0]


@pytest.mark.parametrize(
    ("change", "advice"),
    [
        ({"pcg": replace(GOOD.pcg, samples=0 * GOOD.pcg.samples)}, "unmute"),
        ({"pcg": replace(GOOD.pcg, samples=np.clip(20 * GOOD.pcg.samples, -1, 1))}, "level down"),
        ({"pcg": replace(GOOD.pcg, gaps=(Span(1, 1.3),))}, "10% of the samples are lost"),
        ({"ecg": replace(GOOD.ecg, gaps=(Span(0, 3, "leads_off"),))}, "electrode is off"),
        ({"ecg": replace(GOOD.ecg, samples=np.full(1500, 512))}, "never changes"),
        ({"ecg": replace(GOOD.ecg, samples=np.minimum(2 * GOOD.ecg.samples, 4095))}, "limit"),
        ({"profile": GENERIC}, "not calibrated"),
    ],
)
def test_each_fault_of_the_signal_gets_one_warning_with_its_remedy(change, advice):
    (warning,) = [c for c in check_signals([replace(GOOD, **change)]) if c.verdict != "ok"]
    assert advice in warning.finding


def test_voice_processing_is_told_from_real_hearts(data):
    for path in sorted((data / "bmd").glob("*.flac"))[::40]:
        heart = read_sound(path).cut(1, 4)
        high_pass = signal.butter(8, 150, "high", fs=heart.rate_hz, output="sos")
        filtered = replace(heart, samples=signal.sosfilt(high_pass, heart.samples))
        assert not signal_checks.lacks_low_end(heart)
        assert signal_checks.lacks_low_end(filtered)


def test_a_library_that_does_not_load_is_named():
    check = check_libraries(["numpy", "no_such_library"])
    assert check.verdict == "failed"
    assert "no_such_library" in check.finding


def test_brltty_is_suspected_only_when_no_usb_port_is_there(tmp_path):
    (tmp_path / "412").mkdir()
    (tmp_path / "412" / "comm").write_text("brltty\n")
    assert "apt remove brltty" in next(check_brltty([], tmp_path)).finding
    assert list(check_brltty([Port("/dev/ttyUSB0", "", usb=True)], tmp_path)) == []


def test_a_remembered_choice_survives_keys_and_types_it_does_not_know():
    choice = DeviceChoice(port="COM3", ecg_rate_hz=250, sound_device="USB", profile="etz-1")
    assert DeviceChoice.from_dict(choice.to_dict() | {"baud": "fast", "new": 1}) == choice
    assert DeviceChoice.from_dict(None) == DeviceChoice()
