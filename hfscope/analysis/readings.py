"""A recording with its quality judged and its beats marked, before any model gives a finding."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hfscope.analysis import wrong_signal
from hfscope.analysis.classifiers.classifier_input import ClassifierInput
from hfscope.analysis.ecg.findings.network import EcgOpinion
from hfscope.analysis.ecg.reading import EcgReading, read_ecg
from hfscope.analysis.heart_sound.reading import SoundReading, read_sound
from hfscope.analysis.lung_sound.reading import LungReading, read_lung
from hfscope.analysis.measurements.intervals import (
    find_beats,
    heart_rate,
    measure,
    rates_of,
)
from hfscope.analysis.measurements.oximetry import measure_oximetry
from hfscope.analysis.measurements.pairing import signals_disagree, without_emat
from hfscope.analysis.methods import Methods
from hfscope.domain.exam import Mode, Recording
from hfscope.domain.report import Oximetry, Quality, RecordingReport, Vote
from hfscope.domain.sites import LUNG_SITES
from hfscope.domain.text import Text

CORRECTED = Text("A person has corrected the marks of this recording.")
CUT_SHORT = Text("The end of the file is missing, so only its start was analysed. Copy it again.")


@dataclass(frozen=True)
class Reading:
    recording: Recording
    ecg: EcgReading | None
    sound: SoundReading | None
    lung: LungReading | None = None
    cautions: tuple[str, ...] = ()

    def classifier_input(self, denoiser: str = "none") -> ClassifierInput | None:
        """What a classifier takes, all on the sound's clock. None without a sound."""
        if self.sound is None:
            return None
        sound, usable = self.sound.conditioned, self.sound.grade == "good"
        marks, left_out = self.sound.taught_sounds, self.sound.left_out
        heard = ClassifierInput(sound, self.recording.site, usable, sounds=marks, left_out=left_out)
        if self.ecg is not None and self.ecg.grade == "good":
            delay_s = (self.recording.profile.sound_delay_ms or 0) / 1000
            heard = replace(heard, r_peaks_s=self.ecg.r_peaks_s + delay_s, ecg=self.recording.ecg)
        return heard.denoised(denoiser)

    def measured(
        self, mode: Mode = "adult", votes: tuple[Vote, ...] = (), opinion: EcgOpinion | None = None
    ) -> RecordingReport:
        recording, ecg, sound = self.recording, self.ecg, self.sound
        beats, disagreement = find_beats(ecg, sound), signals_disagree(ecg, sound)
        judged = sound or self.lung
        rate_bpm, source = heart_rate(ecg, beats)
        measurements = measure(ecg, sound, beats, recording.profile, mode, opinion)
        if disagreement:
            measurements = without_emat(measurements)
        return RecordingReport(
            site=recording.site,
            duration_s=recording.duration_s,
            heart_rate_bpm=rate_bpm,
            heart_rate_source=source,
            quality=Quality(
                pcg=judged.grade if judged else None,
                ecg=ecg.grade if ecg else None,
                reasons=(
                    *self.cautions,
                    *((CUT_SHORT,) if recording.cut_short else ()),
                    *(judged.reasons if judged else ()),
                    *((CORRECTED,) if recording.corrections else ()),
                    *(ecg.reasons if ecg else ()),
                    *((disagreement,) if disagreement else ()),
                ),
            ),
            r_peaks_s=tuple(ecg.r_peaks_s.tolist()) if ecg else (),
            ecg_waves=ecg.waves if ecg else (),
            sounds=sound.sounds if sound else (),
            measurements=measurements,
            votes=votes,
            left_out=sound.left_out if sound else (),
            oximetry=oximetry_of(recording),
            episodes=ecg.episodes if ecg else (),
            rates=rates_of(ecg, beats),
            ectopic_beats_s=opinion.ectopic_beats_s
            if opinion and measurements.ectopic_beats
            else (),
            lead=recording.lead or None,
            ecg_votes=opinion.votes if opinion else (),
        )


def read_recording(
    recording: Recording, methods: Methods | None = None, ecg: EcgReading | None = None
) -> Reading:
    """`ecg` is the reading of this recording's ECG, where it has been made already."""
    methods = methods or Methods()
    misread_sound = recording.pcg is not None and wrong_signal.is_an_ecg(recording.pcg)
    if misread_sound and recording.ecg is None:
        reading = read_recording(wrong_signal.as_ecg(recording), methods)
        return replace(reading, cautions=(wrong_signal.TAKEN_AS_ECG,))
    if ecg is None and recording.ecg is not None and wrong_signal.is_a_sound(recording.ecg):
        ecg = EcgReading(np.empty(0), (), "unusable", (wrong_signal.SOUND_AS_ECG,))
    if ecg is None and recording.ecg is not None:
        ecg = read_ecg(
            recording.ecg,
            ecg_filter=methods.ecg_filter,
            r_peaks=methods.r_peaks,
            delineator=methods.delineator,
            corrected_s=recording.corrections.r_peaks_s if recording.corrections else None,
        )
    if recording.pcg is None:
        return Reading(recording, ecg, None)
    if misread_sound:
        refused = SoundReading(recording.pcg, (), "unusable", (wrong_signal.ECG_AS_SOUND,))
        return Reading(recording, ecg, refused)
    if recording.site in LUNG_SITES:
        return Reading(recording, ecg, None, read_lung(recording.pcg, recording.profile))
    sound = read_sound(
        recording.pcg,
        recording.profile,
        ecg,
        segmenter=methods.segmenter,
        corrections=recording.corrections,
    )
    return Reading(recording, ecg, sound)


def read_recordings(recordings: Sequence[Recording], methods: Methods) -> list[Reading]:
    """Sites that were recorded at once share an ECG, which is read once."""
    readings: list[Reading] = []
    for recording in recordings:
        same = (r for r in readings if r.recording.corrections == recording.corrections)
        shared = next((r.ecg for r in same if r.recording.ecg == recording.ecg), None)
        readings.append(read_recording(recording, methods, shared))
    return readings


def oximetry_of(recording: Recording) -> Oximetry | None:
    if recording.red is None or recording.infrared is None:
        return None
    calibrated = recording.profile.oximeter_calibrated
    return measure_oximetry(recording.red, recording.infrared, calibrated)
