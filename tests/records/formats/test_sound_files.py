import os
import struct
import wave

import numpy as np
import pytest
import soundfile
from hypothesis import given
from hypothesis import strategies as st

from hfscope.domain.errors import InputError, StorageError
from hfscope.domain.profile import GENERIC
from hfscope.domain.signal import Signal, Span
from hfscope.records.formats.sound_files import read_sound, write_sound
from hfscope.records.reading import read


def beats(rate_hz, seconds=4):
    t = np.arange(seconds * rate_hz) / rate_hz
    return 0.5 * np.sin(2 * np.pi * 60 * t) * np.exp(-(((t % 0.8) - 0.2) ** 2) / 0.002)


@pytest.mark.parametrize(
    ("name", "subtype", "rate_hz", "error"),
    [
        ("a.wav", "PCM_U8", 4000, 0.01),
        ("a.WAV", "PCM_24", 22050, 1e-6),
        ("a.wav", "DOUBLE", 1000, 1e-7),
        ("心音 (1).flac", "PCM_16", 48000, 1e-4),
        ("a.mp3", None, 44100, 0.05),
        ("a.ogg", None, 8000, 0.05),
    ],
)
@pytest.mark.parametrize("stereo", [False, True])
def test_every_format_gives_its_sound_at_its_rate(tmp_path, name, subtype, rate_hz, error, stereo):
    sound = beats(rate_hz, 2)
    content = np.column_stack([0 * sound, sound]) if stereo else sound
    soundfile.write(tmp_path / name, content, rate_hz, subtype)
    signal = read(tmp_path / name).recordings[0].pcg
    assert signal.rate_hz == rate_hz
    assert signal.samples == pytest.approx(sound, abs=error)


@pytest.mark.parametrize("other", ["hum", "hiss", "offset", "crosstalk", "inverted"])
def test_of_two_channels_the_one_with_the_heart_is_taken(tmp_path, other):
    heart = beats(4000) / 10
    second = {
        "hum": 0.9 * np.sin(2 * np.pi * 50 * np.arange(len(heart)) / 4000),
        "hiss": np.random.default_rng(0).normal(0, 0.25, len(heart)),
        "offset": np.full(len(heart), 0.8),
        "crosstalk": heart / 20,
        "inverted": -heart * 0.9,
    }[other]
    soundfile.write(tmp_path / "a.wav", np.column_stack([second, heart]), 4000, "FLOAT")
    assert np.array_equal(read_sound(tmp_path / "a.wav").samples, heart.astype(np.float32))


def test_a_sound_file_takes_nothing_from_its_name(tmp_path):
    path = tmp_path / "etz-1_HF_mitral_MV.raw"
    soundfile.write(path, beats(2000), 2000, "PCM_16", format="WAV")
    (recording,) = read(path).recordings
    assert (recording.site, recording.profile) == (None, GENERIC)
    assert recording.pcg.limits == (-1, 32767 / 32768)


def test_values_that_are_not_numbers_become_gaps(tmp_path):
    sound = beats(1000)
    sound[1000:1500], sound[3000] = np.nan, np.inf
    soundfile.write(tmp_path / "a.wav", sound, 1000, "FLOAT")
    assert read_sound(tmp_path / "a.wav").gaps == (Span(1.0, 1.5), Span(3.0, 3.001))


def test_a_wav_that_was_cut_short_gives_what_it_holds_and_is_marked(tmp_path):
    soundfile.write(path := tmp_path / "a.wav", beats(1000), 1000, "PCM_16")
    soundfile.write(whole := tmp_path / "b.wav", beats(1000), 1000, "PCM_16")
    os.truncate(path, 44 + 2 * 2500 + 1)
    assert read_sound(path).duration_s == 2.5
    exams = [read(path), read(path, ecg=whole), read(whole, ecg=path), read(whole, ecg=whole)]
    assert [exam.recordings[0].cut_short for exam in exams] == [True, True, True, False]


def test_an_ogg_without_its_last_page_is_marked(tmp_path):
    soundfile.write(path := tmp_path / "a.ogg", beats(8000, 20), 8000)
    os.truncate(path, path.read_bytes().rindex(b"OggS"))
    assert read(path).recordings[0].cut_short


def noisy_beats(rate_hz):
    return beats(rate_hz, 6) + np.random.default_rng(0).normal(0, 0.05, 6 * rate_hz)


@pytest.mark.parametrize("kept", [0.7, 0.999])
@pytest.mark.parametrize(
    ("name", "how"),
    [
        ("a.mp3", {}),
        ("a.ogg", {}),
        ("a.opus", {"format": "OGG", "subtype": "OPUS"}),
        ("a.aiff", {}),
        ("a.wav", {"format": "RF64"}),
        ("a.wav", {"endian": "BIG"}),
    ],
)
def test_any_format_that_was_cut_short_is_marked(tmp_path, name, how, kept):
    soundfile.write(path := tmp_path / name, noisy_beats(8000), 8000, **how)
    (whole,) = read(path).recordings
    os.truncate(path, round(kept * path.stat().st_size))
    assert (whole.duration_s, whole.cut_short) == (6, False)
    assert read(path).recordings[0].cut_short


@pytest.mark.parametrize(("rate_hz", "channels"), [(8000, 1), (22050, 2), (32000, 1), (44100, 2)])
def test_a_tagged_mp3_that_states_no_length_is_read_to_its_end(tmp_path, rate_hz, channels):
    sound = np.r_[noisy_beats(rate_hz)[: rate_hz // 2], beats(rate_hz, 2)]
    soundfile.write(path := tmp_path / "a.mp3", np.column_stack([sound] * channels), rate_hz)
    frames = path.read_bytes().replace(b"Xing", bytes(4), 1)
    path.write_bytes(b"ID3\3\0\0\0\0\1\2" + bytes(130) + frames + b"TAG" + bytes(125))
    (recording,) = read(path).recordings
    assert 2.5 <= recording.duration_s < 2.5 + 4 * 576 / 8000  # the encoder's padding stays
    assert not recording.cut_short
    os.truncate(path, path.stat().st_size - 135)
    assert read(path).recordings[0].cut_short


@pytest.mark.parametrize("filler", [b"", bytes(3000)], ids=["lost", "zeroed"])
@pytest.mark.parametrize("name", ["a.mp3", "a.ogg", "a.flac"])
def test_a_stretch_lost_inside_a_file_is_never_closed_up(tmp_path, name, filler):
    soundfile.write(path := tmp_path / name, noisy_beats(16_000), 16_000)
    content = path.read_bytes()
    middle = len(content) // 2
    path.write_bytes(content[:middle] + filler + content[middle + 3001 :])
    with pytest.raises(InputError, match="damaged"):
        read(path)


@pytest.mark.parametrize("stated_frames", [0, 512, 2**30 - 2048], ids=["crashed", "stale", "piped"])
def test_a_wav_whose_length_was_never_filled_in_gives_all_its_samples(tmp_path, stated_frames):
    counts = np.arange(-2000, 2000, dtype="<i2")
    (path := tmp_path / "a.wav").write_bytes(wav_header(stated_frames, 1000) + counts.tobytes())
    (recording,) = read(path).recordings
    assert np.array_equal(recording.pcg.samples * 2**15, counts)
    assert not recording.cut_short


def test_a_tag_behind_a_wav_is_not_taken_for_samples(tmp_path):
    (path := tmp_path / "a.wav").write_bytes(wav_header(500, 1000) + bytes(1000) + b"ID3\3" * 99)
    assert read_sound(path).duration_s == 0.5


def wav_header(frames, rate_hz):
    fields = (b"RIFF", 36 + 2 * frames, b"WAVEfmt ", 16, 1, 1, rate_hz, 2 * rate_hz, 2, 16)
    return struct.pack("<4sI8sIHHIIHH4sI", *fields, b"data", 2 * frames)


@pytest.mark.parametrize(
    ("content", "size", "cause"),
    [
        (None, None, "does not exist"),
        (b"", None, "is empty"),
        (b"<html>not found</html>", None, "not a sound file"),
        (wav_header(0, 2000), None, "holds no samples"),
        (wav_header(500, 2000)[:30], None, "not a sound file"),
        (wav_header(3 * 3600 * 2000, 2000), 44 + 3 * 3600 * 4000, "limit of 2 hours"),
        (wav_header(10**9, 192_000), 2 * 10**9, "limit of 1000 MB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_with_its_cause(tmp_path, content, size, cause):
    path = tmp_path / "bad.wav"
    if content is not None:
        path.write_bytes(content)
        os.truncate(path, size or len(content))
    with pytest.raises(InputError, match=rf"bad\.wav .*{cause}"):
        read(path)


@given(
    st.sampled_from(["wav", "flac", "ogg", "mp3"]),
    st.integers(0, 200),
    st.binary(max_size=8),
    st.floats(0, 1),
)
def test_a_damaged_file_is_read_or_refused_but_never_crashes(tmp_path, kind, at, junk, kept):
    soundfile.write(path := tmp_path / f"a.{kind}", beats(8000, 1), 8000)
    content = path.read_bytes()
    path.write_bytes(
        (content[:at] + junk + content[at + len(junk) :])[: round(kept * len(content))]
    )
    try:
        assert 0 < len(read_sound(path).samples) <= 2 * 8000
    except InputError as error:
        assert path.name in error.message


def test_writing_keeps_the_samples_and_overwrites_only_when_told(tmp_path):
    path = tmp_path / "a.wav"
    write_sound(path, Signal(np.array([0.5, -1.0]), 3999.9))
    with pytest.raises(StorageError, match="--overwrite"):
        write_sound(path, Signal(np.zeros(9), 4000))
    with wave.open(str(path)) as file:
        assert (file.getframerate(), file.readframes(9)) == (4000, b"\x00\x40\x00\x80")
    write_sound(path, Signal(np.array([0.1, 7.0]), 4000), overwrite=True)
    assert soundfile.read(path)[0] == pytest.approx([0.1, 7.0])
