import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.acquisition.simulator.emulator import FramedBoard
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.acquisition.streaming.captured import read_capture
from hfscope.domain.errors import InputError

EXAM = synthetic_exam(seconds=4)
DESCRIPTION, *FRAMES = FramedBoard(EXAM).due(4)


@pytest.fixture(scope="module")
def captured(tmp_path_factory):
    path = tmp_path_factory.mktemp("capture") / "frames"

    def captured(*pieces):
        path.write_bytes(b"".join(pieces))
        return read_capture(path)

    return captured


@given(lost=st.sets(st.integers(0, len(FRAMES) - 1), max_size=30))
def test_whatever_frames_are_lost_each_sample_keeps_its_time(captured, lost):
    exam = captured(DESCRIPTION, *(f[:-1] if n in lost else f for n, f in enumerate(FRAMES)))
    assert exam.simulated
    ours, true = exam.recordings[0].signals, EXAM.recordings[0].signals
    for role, signal in ours.items():
        expected = true[role].cut(signal.start_s, signal.end_s).samples
        assert 0 in lost or np.allclose(
            signal.samples[signal.valid()], expected[signal.valid()], atol=1e-4
        )


def test_a_restart_of_the_board_is_a_gap(captured):
    (recording,) = captured(DESCRIPTION, *FRAMES, *FRAMES).recordings
    for signal in (recording.ecg, recording.pcg):
        assert [(gap.start_s, gap.end_s) for gap in signal.gaps] == [pytest.approx((4, 5))]


@given(st.binary(max_size=300))
def test_bytes_without_samples_are_refused(captured, junk):
    with pytest.raises(InputError):
        captured(junk, DESCRIPTION, junk)
