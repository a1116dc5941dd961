"""The pages' own words and their form, in the current language. They hold nothing of a patient."""

from __future__ import annotations

from typing import Any, get_args

from hfscope.domain.patient import Diagnosis, Sex
from hfscope.domain.sites import SITES
from hfscope.reporting import wording
from hfscope.reporting.language import say, tr
from hfscope.server.guard import UPLOAD_BYTES
from hfscope.server.intake import PEPTIDES, TYPED


def page_words() -> dict[str, Any]:
    fields: dict[str, dict[str, Any]] = {
        key: {
            "name": say(fact.name),
            "kind": fact.kind,
            "unit": say(fact.unit),
            "limits": fact.limits,
            "hint": say(fact.hint),
        }
        for key, fact in TYPED.items()
    }
    sexes = [[sex or "", wording.sex_name(sex)] for sex in (None, *get_args(Sex))]
    fields["patient.sex"] = {"name": tr("Sex"), "kind": "choice", "choices": sexes}
    for key, kind in PEPTIDES.items():
        fields[key] = {"name": kind, "kind": "peptide", "unit": "pg/mL"}
    first = [key for key in fields if key.startswith("patient.")]
    first += [key for key, fact in TYPED.items() if fact.points or fact.vital]
    return {
        "fields": [{"key": k, **fields[k]} for k in dict.fromkeys([*first, *PEPTIDES, *fields])],
        "sites": [[site, wording.site_name(site)] for site in SITES],
        "diagnoses": [[d or "", wording.diagnosis_name(d)] for d in (None, *get_args(Diagnosis))],
        "upload_bytes": UPLOAD_BYTES,
        "words": _words(),
    }


def _words() -> dict[str, str]:
    return {
        "record": tr("Record"),
        "exams": tr("Past exams"),
        "log_in": tr("Log in"),
        "log_out": tr("Log out"),
        "user": tr("User"),
        "password": tr("Password"),
        "refused": tr("The name or the password is wrong."),
        "throttled": tr("Too many tries. Wait a little, and try again."),
        "offline": tr("The server cannot be reached."),
        "patch": tr("Patch"),
        "microphone": tr("Stethoscope"),
        "file": tr("File"),
        "choose_source": tr("Connect the patch or the stethoscope, or choose a file."),
        "sound_file": tr("Heart sound"),
        "ecg_file": tr("ECG"),
        "site": tr("Site"),
        "start": tr("Start acquisition"),
        "stop": tr("Stop"),
        "send": tr("Send for a result"),
        "recorded": tr("Recorded, and not yet sent. Fill in what you know, then send it."),
        "discard": tr("Discard"),
        "discard_question": tr("Discard this recording? It has not reached the server."),
        "replace_form": tr("Discard what was typed in the form?"),
        "no_bluetooth": tr("This browser has no Bluetooth. Use Chrome or Edge, not on an iPhone."),
        "no_microphone": tr("The microphone cannot be used. Allow it in the browser's settings."),
        "processed": tr("This phone filters its microphone for speech, which hides heart sounds."),
        "disconnected": tr("The device has disconnected. What was recorded is kept."),
        "no_signal": tr("No signal arrives. Check that the device is on."),
        "leads_off": tr("An electrode is off."),
        "no_monitor": tr("This view raises no alert. Only the result does."),
        "too_large": tr("These files are larger than the server takes."),
        "not_kept": tr("This phone could not store the exam. Keep the page open, and send it."),
        "check_value": tr("Check this value."),
        "one_peptide": tr("Enter either BNP or NT-proBNP."),
        "waiting": tr(
            "Kept on this phone, and not yet analysed. It is sent when the server can be reached. "
            "Do not wait for it if the patient is unwell."
        ),
        "waiting_for_login": tr("Kept on this phone, and not yet analysed. Log in to send it."),
        "sending": tr("Analysing…"),
        "arrived": tr("The result has arrived."),
        "edit": tr("Edit"),
        "download": tr("Download"),
        "open": tr("Open"),
        "no_name": tr("No name yet"),
        "yes": tr("yes"),
        "no": tr("no"),
        "search": tr("Name, ID or date"),
        "none": tr("No exam matches."),
        "more": tr("Show more"),
        "signed": tr("Signed"),
        "simulated": tr("Simulated"),
        "waveforms": tr("Waveforms"),
        "listen": tr("Listen"),
        "trend": tr("Trend"),
        "pdf": "PDF",
        "doctors_note": tr("Doctor's note"),
        "diagnosis": tr("Confirmed diagnosis"),
        "sign": tr("Sign"),
        "disclaimer": wording.disclaimer(),
    }
