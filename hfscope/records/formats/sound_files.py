"""Sound files, through libsndfile where it can open them."""

from __future__ import annotations

import io
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import soundfile

from hfscope.domain.errors import InputError, StorageError
from hfscope.domain.signal import Samples, Signal, Span, spans_where
from hfscope.domain.text import Text
from hfscope.records import durable
from hfscope.records.formats import limits, mp3_frames, truncation

_BITS = {"PCM_U8": 8, "PCM_S8": 8, "PCM_16": 16, "PCM_24": 24, "PCM_32": 32}
_FRAME_S = 0.1
_FRAMES_PER_BLOCK = 100
_HEART_BAND_HZ = (15.0, 400.0)
_SLOW_BAND_HZ, _FAST_BAND_HZ = (5.0, 35.0), (65.0, 400.0)
_ECG_BRIGHTNESS = 0.04  # the fast band against the slow one: most ECGs are under it, few sounds
_BEATING_CONTRAST = 1.8  # loud frames over quiet ones; steady hiss reaches about 1.3


def read_sound(path: str | Path, *, ecg: bool = False) -> Signal:
    """The file's samples, full scale being 1. Of several channels, the one that holds the signal.

    Values that are not numbers become gaps. A file that was cut short or never finished
    gives what it holds. One that lost a stretch inside is refused: its decoder would close it up.
    """
    path = Path(path)
    limits.check_file(path)
    # Through a file object the content decides the format, and any path works on Windows.
    with limits.opening(path), path.open("rb") as stream:
        mended = _mended(path, stream)
        try:
            file = soundfile.SoundFile(io.BytesIO(mended) if mended else _Nameless(stream))
        except soundfile.SoundFileError as error:
            from hfscope.records.formats.phone_sound import as_wav

            if (wav := as_wav(path, stream)) is None:
                raise InputError(
                    Text(
                        "{path} is not a sound file, or is damaged. Save it as WAV.", path=str(path)
                    )
                ) from error
            file = soundfile.SoundFile(io.BytesIO(wav))
        with file:
            samples = _read_channel(path, file, ecg)
            rate_hz, bits = file.samplerate, _BITS.get(file.subtype)
    gaps: tuple[Span, ...] = ()
    if not (len(samples) and np.isfinite([samples.min(), samples.max()]).all()):
        missing = ~np.isfinite(samples)
        if missing.all():
            raise limits.no_samples(path)
        samples[missing], gaps = 0.0, spans_where(missing, rate_hz, 0.0, "lost")
    rails = (-1.0, 1.0 - 2.0 ** (1 - bits)) if bits else None
    return Signal(samples, rate_hz, gaps=gaps, limits=rails)


def write_sound(path: str | Path, signal: Signal, overwrite: bool = False) -> None:
    """Write in the format that the suffix names. A WAV loses nothing but a rate's fraction."""
    path = Path(path)
    kind = {"AIF": "AIFF"}.get(path.suffix[1:].upper(), path.suffix[1:].upper())
    if kind not in ("WAV", "FLAC", "OGG", "MP3", "AIFF"):
        raise StorageError(
            Text("{path} names no sound format. End it in .wav or .flac.", path=str(path))
        )
    with durable.storing(path):
        if path.exists() and not overwrite:
            raise StorageError(
                Text("{path} exists. Choose another name, or pass --overwrite.", path=str(path))
            )
        try:
            content = wav_bytes(signal) if kind == "WAV" else _other_bytes(signal, kind)
        except soundfile.SoundFileError as error:
            raise StorageError(
                Text(
                    "The format of {path} cannot hold {rate:g} Hz. Write a .wav file.",
                    path=str(path),
                    rate=signal.rate_hz,
                )
            ) from error
        durable.write_file(path, content)


def wav_bytes(signal: Signal) -> bytes:
    """16-bit or 24-bit PCM where that is exact, as more tools open it; otherwise 32-bit float."""
    samples = signal.samples
    if samples.min(initial=0) >= -1 and samples.max(initial=0) < 1:
        for bits in (16, 24):
            steps = samples * np.float32(2 ** (bits - 1))
            if np.array_equal(steps, np.rint(steps)):
                integers = steps.astype(np.int32) << (32 - bits)
                return _encoded(integers, signal.rate_hz, "WAV", f"PCM_{bits}")
    return _encoded(samples, signal.rate_hz, "WAV", "FLOAT")


def wav_samples(content: bytes) -> Samples | None:
    """The inverse of `wav_bytes`, or None if the content is damaged."""
    try:
        return soundfile.read(io.BytesIO(content), dtype="float32")[0]
    except soundfile.SoundFileError:
        return None


def _other_bytes(signal: Signal, kind: str) -> bytes:
    # These formats stop at full scale, and a quieter sound is better than a clipped one.
    samples = signal.samples / max(1.0, float(np.abs(signal.samples).max(initial=0)))
    return _encoded(samples, signal.rate_hz, kind, "PCM_24" if kind in ("FLAC", "AIFF") else None)


def _encoded(samples: np.ndarray, rate_hz: float, kind: str, subtype: str | None) -> bytes:
    content = io.BytesIO()
    with soundfile.SoundFile(content, "w", max(1, round(rate_hz)), 1, subtype, format=kind) as file:
        # The Vorbis encoder keeps a whole write on the stack.
        for first in range(0, len(samples), 2**16):
            file.write(samples[first : first + 2**16])
    return content.getvalue()


class _Nameless:
    """A stream without the `name` from which soundfile would take a format."""

    def __init__(self, stream: io.BufferedReader) -> None:
        self.readinto, self.tell, self._stream = stream.readinto, stream.tell, stream

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        # A damaged header can point before the file, and a C callback cannot raise.
        try:
            return self._stream.seek(offset, whence)
        except (OSError, ValueError):
            return self._stream.tell()


def _damaged(path: Path) -> InputError:
    return InputError(
        Text("{path} is damaged or cut short. Copy or export it again.", path=str(path))
    )


def _mended(path: Path, stream: io.BufferedReader) -> bytes | None:
    """The content with its length filled in, where the file may lack that."""
    if not stream.peek(3).startswith(mp3_frames.MARKS):
        return truncation.finished_wav(stream)
    content = stream.read()
    if mp3_frames.has_hole(content):
        raise _damaged(path)
    return mp3_frames.with_stated_count(content)


def _read_channel(path: Path, file: soundfile.SoundFile, ecg: bool) -> Samples:
    if file.frames >= 2**62:  # libsndfile's "length unknown"
        raise _damaged(path)
    limits.check_length(path, file.frames, file.samplerate, sound=not ecg and file.samplerate > 500)
    try:
        if file.channels == 1:
            samples = file.read(file.frames, dtype="float32")
        else:
            channel = _channel_with_signal(file, ecg)
            parts = [block[:, channel].copy() for block in _blocks(file)]
            samples = np.concatenate([np.empty(0, np.float32), *parts])
    except soundfile.SoundFileError as error:
        raise _damaged(path) from error
    skipped_s = (file.frames - len(samples)) / file.samplerate
    if file.format == "OGG" and skipped_s > _FRAME_S and not truncation.is_cut_short(path):
        raise _damaged(path)
    return samples


def _blocks(file: soundfile.SoundFile) -> Iterator[Samples]:
    file.seek(0)
    # soundfile seeks after each read, which an MP3 decoder does not do to the sample.
    length = file.frames if file.format == "MP3" else _frame_length(file) * _FRAMES_PER_BLOCK
    while len(block := file.read(length, dtype="float32")):
        yield block


def _frame_length(file: soundfile.SoundFile) -> int:
    return max(2, round(_FRAME_S * file.samplerate))


def _channel_with_signal(file: soundfile.SoundFile, ecg: bool) -> int:
    """The channel whose beats rise highest above its floor: hum or hiss may well be louder.

    One file may hold both a heart sound and its ECG, which is by far the duller of the two.
    """
    levels = _band_levels(file)
    if not len(levels):
        return 0
    floors, peaks = np.percentile(levels, [25, 95], axis=0)
    rise, slow, fast = peaks - floors
    beating = (peaks[0] > _BEATING_CONTRAST * floors[0]) & (rise > 0)
    brightness = fast / np.maximum(slow, 1e-20)
    if not ecg:  # a channel that only flickers in its last bit has contrast too, but is not dull
        beating &= rise > rise.max() / 100
    dull = beating & (brightness < brightness[beating].max(initial=0) / 3)
    likely = dull if ecg else beating & ~(dull & (brightness < _ECG_BRIGHTNESS))
    return int(np.argmax(rise * next((m for m in (likely, beating) if m.any()), 1)))


def _band_levels(file: soundfile.SoundFile) -> np.ndarray:
    """(frames, the heart's band and the slow and the fast one, channels)."""
    length = _frame_length(file)
    at_hz = np.fft.rfftfreq(length, 1 / file.samplerate)
    bands = [
        (at_hz >= low) & (at_hz <= high)
        for low, high in (_HEART_BAND_HZ, _SLOW_BAND_HZ, _FAST_BAND_HZ)
    ]
    window = np.hanning(length)[:, None]
    levels = []
    for block in _blocks(file):
        for first in range(0, len(block) - length + 1, length):
            frame = np.nan_to_num(block[first : first + length], posinf=0, neginf=0).astype(float)
            spectrum = np.fft.rfft((frame - frame.mean(axis=0)) * window, axis=0)
            levels.append([np.linalg.norm(spectrum[band], axis=0) for band in bands])
    return np.array(levels)
