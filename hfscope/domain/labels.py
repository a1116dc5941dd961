"""What a model can find, and what each answer counts for."""

from typing import Literal, NamedTuple

from hfscope.domain.evidence import Evidence, Kind
from hfscope.domain.text import Text

Label = Literal[
    "abnormal_heart_sound", "murmur", "heart_failure",
    "atrial_fibrillation", "left_bundle_branch_block", "abnormal_ecg", "crackles", "wheeze",
]  # fmt: skip
Source = Literal["heart_sound", "ecg", "lung_sound"]

TWELVE_LEADS = Text("Record a twelve-lead ECG.")


class LabelFacts(NamedTuple):
    name: str
    source: Source
    present: Evidence
    absent: Evidence


LABELS: dict[Label, LabelFacts] = {
    "abnormal_heart_sound": LabelFacts(
        Text("Abnormal heart sound"),
        "heart_sound",
        Evidence(
            Kind.CONCERN,
            Text("The heart sound is abnormal, as in heart failure and in valve disease."),
        ),
        Evidence(Kind.SOUND_JUDGED, Text("The model does not class the sound as abnormal.")),
    ),
    "murmur": LabelFacts(
        Text("Murmur"),
        "heart_sound",
        Evidence(Kind.CONCERN, Text("A murmur was heard. Valve disease can cause heart failure.")),
        Evidence(Kind.NOTE, Text("No murmur was heard.")),
    ),
    "heart_failure": LabelFacts(
        Text("Heart failure"),
        "heart_sound",
        Evidence(Kind.SIGN, Text("The heart-failure model is positive.")),
        Evidence(Kind.SOUND_JUDGED, Text("The heart-failure model is negative.")),
    ),
    "atrial_fibrillation": LabelFacts(
        Text("Atrial fibrillation"),
        "ecg",
        Evidence(
            Kind.ECG_CONCERN,
            Text("The ECG shows atrial fibrillation or flutter (likelihood ratio 3.8; Wang 2005)."),
            TWELVE_LEADS,
        ),
        Evidence(Kind.NOTE, Text("The ECG shows no atrial fibrillation.")),
    ),
    "left_bundle_branch_block": LabelFacts(
        Text("Left bundle-branch block"),
        "ecg",
        Evidence(Kind.ECG_CONCERN, Text("The ECG shows left bundle-branch block."), TWELVE_LEADS),
        Evidence(Kind.NOTE, Text("The ECG shows no left bundle-branch block.")),
    ),
    "abnormal_ecg": LabelFacts(
        Text("Abnormal ECG"),
        "ecg",
        Evidence(
            Kind.ECG_CONCERN,
            Text("The ECG is abnormal, as in most people with heart failure and many without."),
            TWELVE_LEADS,
        ),
        Evidence(
            Kind.AGAINST,
            Text("This one ECG lead looks normal, which makes heart failure less likely."),
        ),
    ),
    "crackles": LabelFacts(
        Text("Crackles"),
        "lung_sound",
        Evidence(
            Kind.REMARK,
            Text("There may be crackles. They count in the Brest score once a person confirms."),
            Text("Listen to the lungs, and answer Crackles on the form."),
        ),
        Evidence(Kind.NOTE, Text("The model heard no crackles, which rules nothing out.")),
    ),
    "wheeze": LabelFacts(
        Text("Wheeze"),
        "lung_sound",
        Evidence(Kind.REMARK, Text("There may be a wheeze. Listen to confirm it.")),
        Evidence(Kind.NOTE, Text("The model heard no wheeze.")),
    ),
}


def labels_of(source: Source) -> tuple[Label, ...]:
    return tuple(label for label, facts in LABELS.items() if facts.source == source)
