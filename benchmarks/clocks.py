"""How far the ECG and the sound drift apart in a minute's recording.

python -m benchmarks.clocks            simulated arrivals
python -m benchmarks.clocks --drivers  PortAudio on PulseAudio, and a pseudo-terminal
"""

import argparse
from types import SimpleNamespace

import numpy as np

from hfscope.acquisition.devices import DeviceChoice, make_recorder
from hfscope.acquisition.sources.source import Block, Channel, Device
from hfscope.acquisition.streaming.recording_in_progress import RecordingInProgress
from hfscope.acquisition.streaming.source_thread import SourceThread
from hfscope.domain.profile import GENERIC

SECONDS = 60
PREVIEW_S = 2.0
BURST_S = 0.016
CASES = {
    "plain lines, 200 ppm": ("lines", 1, 200e-6),
    "plain lines, 1%": ("lines", 1, 0.01),
    "20 ms frames, 200 ppm": ("counted", 10, 200e-6),
    "20 ms frames, 1%": ("counted", 10, 0.01),
}


def arrivals(device, true_hz, per_message, burst_s, rng):
    """Blocks whose samples are the true times at which they were taken.

    A message waits for the adapter's next burst, and then for the scheduler: 2 ms on average, and
    one time in fifty up to 100 ms.
    """
    times_s = rng.uniform(0, 0.1) + np.arange((SECONDS + PREVIEW_S + 1.5) * true_hz) / true_hz
    ends = np.arange(per_message, len(times_s), per_message)
    sent_s = times_s[ends - 1]
    if burst_s:
        burst_s *= 1 + rng.uniform(-50e-6, 50e-6)
        sent_s = np.ceil(sent_s / burst_s) * burst_s
        last_of_burst = np.diff(sent_s, append=np.inf) > 0
        ends, sent_s = ends[last_of_burst], sent_s[last_of_burst]
    waits_s = rng.exponential(0.002, len(ends))
    waits_s += (rng.random(len(ends)) < 0.02) * rng.uniform(0, 0.1, len(ends))
    arrived_s = np.maximum.accumulate(sent_s + waits_s)
    return [
        Block(device, (0,), int(first), times_s[first:end, None].astype(np.float32), float(at_s))
        for first, end, at_s in zip([0, *ends], ends, arrived_s, strict=False)
    ]


def simulated_drift_ms(pace, per_message, faster_by, seed):
    rng = np.random.default_rng(seed)
    board = Device((Channel("ecg", 500),), pace)
    card = Device((Channel("pcg", 4000),), "sound_card")
    card_off = rng.uniform(-50e-6, 50e-6)
    board_hz = 500 * (1 + card_off + rng.choice([-1, 1]) * faster_by)
    streams = [
        arrivals(board, board_hz, per_message, BURST_S, rng),
        arrivals(card, 4000 * (1 + card_off), 100, 0, rng),
    ]
    threads = [SourceThread(SimpleNamespace(name="")) for _ in streams]
    in_progress = RecordingInProgress(threads, SECONDS, None, GENERIC, PREVIEW_S)
    for until_s in np.arange(PREVIEW_S + 1, SECONDS + PREVIEW_S + 2):
        for thread, blocks in zip(threads, streams, strict=True):
            while blocks and blocks[0].arrived_s < until_s:
                thread.accept(blocks.pop(0))
        in_progress.collect(fresh=True)
    (recording,) = in_progress.finish()
    ecg_s, pcg_s = (s.times_s() - s.samples for s in (recording.ecg, recording.pcg))
    return 1000 * abs((ecg_s[-1] - pcg_s[-1]) - (ecg_s[0] - pcg_s[0]))


def lags_ms(recording):
    """For each click in the sound, the time since the ECG's last ramp began."""
    pcg, ecg = recording.pcg, recording.ecg
    clicks_s = pcg.times_s()[1:][np.diff((pcg.samples > 0.25).astype(int)) > 0]
    ramp = (ecg.samples > 0) & ecg.valid()
    began_s = (ecg.times_s() - ecg.samples / 10_000)[ramp]
    nearest = np.searchsorted(ecg.times_s()[ramp], clicks_s).clip(0, len(began_s) - 1)
    return 1000 * np.unwrap((clicks_s - began_s[nearest]) % 1, period=1)


def measure_drivers():
    from tests.rig import SerialBoard, SoundServer, wait_for

    def record(seconds):
        choice = DeviceChoice(port=board.port, ecg_rate_hz=500, sound_device=server.device)
        with make_recorder(choice) as recorder:
            recorder.wait_ready()
            recorder.start(seconds)
            wait_for(lambda: recorder.finished, 3 * seconds + 30)
            return recorder.stop().recordings[0]

    board_hz, total_s = 500 * (1 + 200e-6), SECONDS + 80
    # A null sink counts in whole microseconds, and at 22,050 Hz itself gains 1.6 ms a minute.
    with SoundServer(20_000) as server, SerialBoard() as board:
        board.play(np.arange(total_s * 500) / board_hz % 1 * 10_000, board_hz)
        server.play(0.5 * (np.arange(total_s * 20_000) % 20_000 < 50), 20_000)
        recording = record(SECONDS)
        lags = lags_ms(recording)
        drift_ms = np.median(lags[-3:]) - np.median(lags[:3])
        print(
            f"drift over {SECONDS} s: {drift_ms:+.2f} ms; gaps in the sound: {recording.pcg.gaps}"
        )
        delays = np.unwrap([np.median(lags_ms(record(6))) for _ in range(5)], period=1000)
        print(f"five reopenings differ by {np.ptp(delays):.1f} ms")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--drivers", action="store_true")
    parser.add_argument("--runs", type=int, default=50)
    args = parser.parse_args()
    if args.drivers:
        return measure_drivers()
    for name, case in CASES.items():
        drifts = [simulated_drift_ms(*case, seed) for seed in range(args.runs)]
        print(f"{name:<24} median {np.median(drifts):.2f} ms, worst {max(drifts):.2f} ms")
    return None


if __name__ == "__main__":
    main()
