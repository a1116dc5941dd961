import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from hfscope.acquisition.monitor import Earpiece
from hfscope.acquisition.sources.source import Channel, Device
from hfscope.acquisition.streaming.timeline import Timeline


def listen(pieces, volume):
    """Each piece is 20 ms at 4 kHz; the answer is at 16 kHz."""
    track = Timeline(Device((Channel("pcg", 4000, "FS", (-1, 1)),), "counted"), 0).tracks[0]
    earpiece, played = Earpiece(16_000), []
    for piece in pieces:
        track.ring.write(track.ring.end, piece)
        played.append(earpiece.render(track, 320, volume))
    return np.concatenate(played)


@given(st.lists(st.sampled_from([0, 1e-3, 1, 50, np.nan, np.inf]), min_size=15), st.floats(0, 3))
def test_no_knock_or_gap_passes_a_quarter_of_full_scale(levels, volume):
    square = np.sign(np.sin(np.arange(80) * np.pi / 10 + 0.1))
    played = listen([level * square for level in levels], volume)
    assert np.abs(played).max() <= 0.25 * min(volume, 1) + 1e-6


def test_a_quiet_tone_comes_out_louder_and_undistorted():
    tone = 0.02 * np.sin(2 * np.pi * 100 * np.arange(12_000) / 4000)
    spectrum = np.abs(np.fft.rfft(listen(tone.reshape(-1, 80), 1)[-16_000:])) / 8000
    assert spectrum[100] > 0.06
    assert np.delete(spectrum, 100).max() < 1e-3 * spectrum[100]
