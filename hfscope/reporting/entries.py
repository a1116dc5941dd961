"""A saved exam in a few words, as lists and questions name it."""

from hfscope.records.archive.entry import Entry
from hfscope.reporting.language import tr
from hfscope.reporting.theme import ALERT, CAUTION
from hfscope.reporting.wording import level_name, level_tone, moment, patient_title


def describe(entry: Entry) -> str:
    title = " ".join(patient_title(entry.patient, entry.mother_id, entry.source_name).split())
    if entry.simulated:
        title = tr("Simulated: {patient}", patient=title)
    signed = f" · {tr('Signed')}" if entry.signed else ""
    return f"{title}\n{moment(entry.started_at)}  {result_of(entry)}{signed}"


def result_of(entry: Entry) -> str:
    if entry.damaged:
        return f"{CAUTION.symbol} {tr('Damaged')}"
    if level := entry.outcome or entry.level:
        if entry.alerts:
            return f"{ALERT.symbol} {tr('ALERT')} · {level_name(level)}"
        return f"{level_tone(level, entry.cautioned).symbol} {level_name(level)}"
    return tr("Recovered") if entry.recovered else ""
