"""Real recordings to put on a board's inputs, and the host's real serial source at its output."""

import csv
import gzip

import numpy as np
import soundfile

from hfscope.acquisition.sources.serial_port import SerialSource
from hfscope.domain.exam import Exam, Recording
from hfscope.domain.signal import Signal
from tests.rig import SerialBoard, wait_for


def continuous(path, seconds, scale):
    """A recording as a function of time. Full scale in the file becomes `scale`."""
    with soundfile.SoundFile(path) as file:
        rate_hz = file.samplerate
        samples = (file.read(round((seconds + 1) * rate_hz)) * scale).tolist()

    def level(time_s):
        whole, part = divmod(max(time_s, 0) * rate_hz, 1)
        return samples[int(whole)] * (1 - part) + samples[int(whole) + 1] * part

    return level


def mitdb_100(data, seconds):
    """The first lead in mV, and the times of the beats that its annotators marked."""
    with gzip.open(data / "mitdb" / "beats.csv.gz", "rt") as file:
        beats_s = []
        for row in csv.DictReader(file):
            if row["ecg"] == "mitdb/100.flac":
                if int(row["sample"]) / 360 > seconds:
                    break
                beats_s.append(int(row["sample"]) / 360)
    return continuous(data / "mitdb" / "100.flac", seconds, 32768 / 200), beats_s


def through_serial_port(wire, seconds):
    """The first `seconds` of what the host makes of a board's bytes, as an Exam."""
    pieces = [bytes(wire[at : at + 1000]) for at in range(0, len(wire), 1000)]
    rows = {}

    def has_enough():
        if pieces:
            board.write(pieces.pop(0))
        for block in source.read():
            channel = block.device.channels[block.channels[0]]
            assert block.first_index == len(rows.setdefault(channel, []))
            rows[channel].extend(block.samples[:, 0])
        return rows and all(len(r) >= seconds * c.rate_hz for c, r in rows.items())

    with SerialBoard() as board:
        source = SerialSource(board.port, 115200, None)
        source.connect()
        try:
            wait_for(has_enough)
        finally:
            source.close()
    signals = {
        c.role: Signal(np.array(r), c.rate_hz, c.unit, c.offset_s, limits=c.limits).cut(0, seconds)
        for c, r in rows.items()
    }
    return Exam((Recording(**signals),))
