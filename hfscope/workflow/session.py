"""The exam that is open, and what may be done with it. Knows nothing of Qt."""

from __future__ import annotations

import uuid
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal

from hfscope.domain.exam import Exam, Mode
from hfscope.domain.form_fields import fields_of
from hfscope.domain.patient import Clinical, Patient
from hfscope.domain.report import Report
from hfscope.domain.sites import LUNG_SITES, SITES, Site

Plan = Literal["quick", "full", "quick+lungs", "full+lungs"]
Origin = Literal["bedside", "archive", "file"]

QUICK_ROUTE: tuple[Site, ...] = ("mitral",)
FULL_ROUTE: tuple[Site, ...] = ("mitral", "aortic", "pulmonic")
LUNG_ROUTE: tuple[Site, ...] = ("lung_left_base", "lung_right_base")
NEWBORN_ROUTE: tuple[Site, ...] = (*FULL_ROUTE, "tricuspid")

# After this long an exam takes no further site, and its BNP does not pass to the next exam.
SITTING = {"adult": timedelta(hours=2), "newborn": timedelta(hours=24)}
VITALS_LAST = timedelta(minutes=30)
LEFT_ALONE = timedelta(minutes=10)  # long enough to have walked on to the next bed


def now() -> datetime:
    return datetime.now().astimezone()


@dataclass(frozen=True)
class Allowed:
    """What the window offers. Every control takes its state from here.

    Start and Stop are always offered: a button that says what is wrong beats a grey one.
    """

    save: bool
    leave: bool  # for another exam, patient, mode, device or language
    choose_site: bool
    rename: bool
    share: bool
    print: bool
    correct: bool
    look_back: bool  # at the same patient's other exams
    add_ecg: bool
    choose_lead: bool


@dataclass
class Session:
    """`exam` always exists: before anything is recorded, it holds the form.

    `site` is where Start records next within this exam. If it is None, Start begins a new exam.
    `ticket` changes with the recordings, so that a late answer for earlier ones is turned away.
    `warning` is what the form alone says when the analysis has failed, if that needs attention.
    `inherited` means that the form was taken over from the last exam, and nobody has confirmed it.
    `begun_with` is the form as it was before anybody typed into it.
    `known_as` is who the recording was first said to be of, until it is saved.
    `begun_anew` is the ID of a baby's earlier exam that the user chose not to continue.
    `attended_at` is when the exam was last opened, recorded into or saved.
    """

    exam: Exam = field(default_factory=lambda: Exam(()))
    plan: Plan = "quick"
    origin: Origin = "bedside"
    site: Site | None = "mitral"
    recording: bool = False
    report: Report | None = None
    failure: str = ""
    warning: Report | None = None
    ticket: int = 0
    path: Path | None = None
    stored: Exam | None = None
    inherited: bool = False
    begun_with: tuple[object, ...] = field(default_factory=lambda: form_of(Exam(())))
    known_as: Patient = field(default_factory=Patient)
    begun_anew: str = ""
    identity_confirmed: bool = False
    attended_at: datetime = field(default_factory=now)

    @property
    def route(self) -> tuple[Site, ...]:
        if self.exam.mode == "newborn":
            return NEWBORN_ROUTE
        at_heart = [site for site in self.recorded_sites if site not in LUNG_SITES]
        heart = FULL_ROUTE if "full" in self.plan or len(at_heart) > 1 else QUICK_ROUTE
        with_lungs = "lungs" in self.plan or len(at_heart) < len(self.exam.recordings)
        return (*heart, *LUNG_ROUTE) if with_lungs else heart

    @property
    def recorded_sites(self) -> list[Site | None]:
        return [recording.site for recording in self.exam.recordings]

    @property
    def has_content(self) -> bool:
        return bool(self.exam.recordings or self.exam.newborn.oximetry)

    @property
    def form_was_typed(self) -> bool:
        return self.path is None and form_of(self.exam) != self.begun_with

    @property
    def analysing(self) -> bool:
        return self.report is None and not self.failure

    @property
    def unsaved(self) -> bool:
        """Whether something would be lost by leaving. A file that was only looked at is not."""
        return (self.has_content or self.path is not None) and self.exam != self.stored

    @property
    def saved(self) -> bool:
        return self.path is not None and not self.unsaved

    @property
    def takes_more_sites(self) -> bool:
        if self.origin == "bedside" and self.exam.started_at is None:
            return True
        return self.origin != "file" and _is_recent(self.exam.started_at, self.exam.mode)

    @property
    def left_alone(self) -> bool:
        """Whether the patient in the bed may be another than the open exam's."""
        reopened = self.origin == "archive" and not self.identity_confirmed
        return self.has_content and (reopened or now() - self.attended_at > LEFT_ALONE)

    @property
    def renamed(self) -> bool:
        """Whether the name or the ID was typed over, perhaps with the next patient's."""
        before, patient = self.known_as, self.exam.patient
        same_id = before.patient_id in ("", patient.patient_id)
        return not (same_id and patient.name.startswith(before.name))

    def settle_identity(self) -> None:
        if self.has_content and self.path is None and not self.renamed:
            self.known_as = self.exam.patient

    def allowed(self) -> Allowed:
        idle = not self.recording
        patient = (self.stored or self.exam).patient
        named = bool(patient.name or patient.patient_id)
        roles = [list(recording.signals) for recording in self.exam.recordings]
        return Allowed(
            save=idle and (self.unsaved or (self.has_content and self.path is None)),
            leave=idle,
            choose_site=idle and self.takes_more_sites,
            # Typing the next patient's name over this one's would hand them its result or its BNP.
            rename=not named or (self.path is None and not self.inherited),
            share=idle and bool(self.exam.recordings),
            print=idle and self.has_content and self.report is not None,
            correct=idle and self.path is not None,
            look_back=idle and bool(self.exam.patient.name or self.exam.patient.patient_id),
            choose_lead=self.origin == "file"
            and self.path is None
            and any(recording.lead for recording in self.exam.recordings),
            add_ecg=idle and self.origin == "file" and self.path is None and roles == [["pcg"]],
        )

    def begin(self, exam: Exam, origin: Origin = "bedside", path: Path | None = None) -> None:
        self.exam, self.origin, self.path = exam, origin, path
        self.stored = None if origin == "bedside" else exam
        self.inherited, self.begun_with, self.attended_at = False, form_of(exam), now()
        self.site = None if exam.recordings else self.route[0]
        self.known_as, self.begun_anew, self.identity_confirmed = Patient(), "", False
        self.settle_identity()
        self.forget_report()

    def follow_up(self) -> Exam:
        """An empty exam of the same patient. Values that go stale stay with the old exam."""
        old = self.exam
        if not (old.patient.name or old.patient.patient_id):  # nothing says it is the same one
            return Exam((), mode=old.mode)
        age_hours = None
        if old.newborn.age_hours is not None and old.started_at is not None:
            passed_hours = (now() - old.started_at) / timedelta(hours=1)
            age_hours = round(old.newborn.age_hours + passed_hours, 1)
        patient = old.patient
        if patient.age_years is not None and old.started_at is not None:
            years = (now() - old.started_at).days // 365
            patient = replace(patient, age_years=patient.age_years + max(years, 0))
        return Exam(
            (),
            patient,
            _still_true(old, from_file=self.origin == "file"),
            replace(old.newborn, age_hours=age_hours, oximetry=()),
            old.mode,
        )

    def add(self, recorded: Exam) -> None:
        """Add what was just recorded. A site that is there already is replaced.

        If that site was saved, this becomes a new exam and the saved one stays as it is. A baby's
        oximetry belongs to one exam only, so there the archive keeps the earlier version.
        """
        retaken = {recording.site for recording in recorded.recordings}
        saved_sites = (
            {r.site for r in self.stored.recordings} if self.path and self.stored else set()
        )
        if retaken & saved_sites and not self.exam.newborn.oximetry:
            self.exam = replace(
                self.exam,
                exam_id=uuid.uuid4().hex,
                started_at=None,
                clinical=_timed(self.exam),
                reviews=(),
            )
            self.origin, self.path, self.stored = "bedside", None, None
        kept = [recording for recording in self.exam.recordings if recording.site not in retaken]
        joined = sorted([*kept, *recorded.recordings], key=lambda r: (*SITES, None).index(r.site))
        self.exam = replace(
            self.exam,
            recordings=tuple(joined),
            started_at=self.exam.started_at or recorded.started_at,
            simulated=recorded.simulated or self.exam.simulated,
        )
        self.site = None if len(recorded.recordings) > 1 else self._first_missing_site()
        self.attended_at = now()
        self.settle_identity()
        self.forget_report()

    def choose_plan(self, plan: Plan) -> None:
        self.plan = plan
        self.site = self._first_missing_site() if self.takes_more_sites else None

    def forget_report(self) -> None:
        self.report, self.failure, self.warning = None, "", None
        self.ticket += 1

    def mark_saved(self, path: Path) -> None:
        self.path, self.stored, self.inherited = path, self.exam, False
        self.known_as, self.attended_at = Patient(), now()

    def _first_missing_site(self) -> Site | None:
        if self.exam.recordings and all(r.pcg is None for r in self.exam.recordings):
            return None  # an ECG alone is the same at every site
        return next((site for site in self.route if site not in self.recorded_sites), None)


def form_of(exam: Exam) -> tuple[object, ...]:
    return exam.patient, exam.clinical, exam.newborn


def _timed(exam: Exam) -> Clinical:
    """With the time of each value written out: passing to another exam makes none younger."""
    form = exam.clinical
    brief = (name for name, fact in fields_of("clinical").items() if fact.lasts == "minutes")
    has_vitals = any(getattr(form, name) is not None for name in brief)
    return replace(
        form,
        peptide_at=(form.peptide_at or exam.started_at) if form.peptide else None,
        vitals_at=(form.vitals_at or exam.started_at) if has_vitals else None,
    )


def _still_true(exam: Exam, from_file: bool) -> Clinical:
    form = _timed(exam)
    lasts = {
        "always": True,
        "hours": not from_file and _is_recent(exam.started_at, exam.mode),
        "minutes": not from_file and bool(form.vitals_at and now() - form.vitals_at < VITALS_LAST),
    }
    kept = {name for name, fact in fields_of("clinical").items() if lasts[fact.lasts]}
    if not _is_recent(form.peptide_at, exam.mode):
        kept -= {"peptide", "peptide_at"}
    return Clinical(**{name: getattr(form, name) for name in kept})


def _is_recent(when: datetime | None, mode: Mode) -> bool:
    return when is not None and now() - when < SITTING[mode]
