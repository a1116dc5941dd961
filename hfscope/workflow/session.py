"""The exam that is open, and what may be done with it. Knows nothing of Qt."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from pathlib import Path
from typing import Literal

from hfscope.domain.exam import SITES, Exam, Mode, Site
from hfscope.domain.patient import Clinical, Patient, Peptide
from hfscope.domain.report import Report

Plan = Literal["quick", "full"]
Origin = Literal["bedside", "archive", "file"]

QUICK_ROUTE: tuple[Site, ...] = ("mitral",)
FULL_ROUTE: tuple[Site, ...] = ("mitral", "aortic", "pulmonic")
NEWBORN_ROUTE: tuple[Site, ...] = (*FULL_ROUTE, "tricuspid")

# After this long an exam takes no further site, and its BNP does not pass to the next exam.
SITTING = {"adult": timedelta(hours=2), "newborn": timedelta(hours=24)}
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


@dataclass
class Session:
    """`exam` always exists: before anything is recorded, it holds the form.

    `site` is where Start records next within this exam. If it is None, Start begins a new exam.
    `ticket` changes with the recordings, so that a late answer for earlier ones is turned away.
    `warning` is what the form alone says when the analysis has failed, if that needs attention.
    `inherited` means that the form was taken over from the last exam, and nobody has confirmed it.
    `carried` is a peptide that came from an earlier exam, with that exam's time.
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
    carried: tuple[Peptide | None, datetime | None] = (None, None)
    known_as: Patient = field(default_factory=Patient)
    begun_anew: str = ""
    attended_at: datetime = field(default_factory=now)

    @property
    def route(self) -> tuple[Site, ...]:
        if self.exam.mode == "newborn":
            return NEWBORN_ROUTE
        several = len(self.exam.recordings) > 1
        return FULL_ROUTE if self.plan == "full" or several else QUICK_ROUTE

    @property
    def recorded_sites(self) -> list[Site | None]:
        return [recording.site for recording in self.exam.recordings]

    @property
    def has_content(self) -> bool:
        return bool(self.exam.recordings or self.exam.newborn.oximetry)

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
        return self.has_content and now() - self.attended_at > LEFT_ALONE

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
            add_ecg=idle and self.origin == "file" and self.path is None and roles == [["pcg"]],
        )

    def begin(self, exam: Exam, origin: Origin = "bedside", path: Path | None = None) -> None:
        self.exam, self.origin, self.path = exam, origin, path
        self.stored = None if origin == "bedside" else exam
        self.inherited, self.carried, self.attended_at = False, (None, None), now()
        self.site = None if exam.recordings else self.route[0]
        self.known_as, self.begun_anew = Patient(), ""
        self.settle_identity()
        self.forget_report()

    @property
    def peptide_with_time(self) -> tuple[Peptide | None, datetime | None]:
        """Passing from exam to exam does not make a value younger."""
        peptide = self.exam.clinical.peptide
        return (
            self.carried
            if peptide and peptide == self.carried[0]
            else (peptide, self.exam.started_at)
        )

    def follow_up(self) -> Exam:
        """An empty exam of the same patient. Values that go stale stay with the old exam."""
        old = self.exam
        if not (old.patient.name or old.patient.patient_id):  # nothing says it is the same one
            return Exam((), mode=old.mode)
        recent = self.origin != "file" and _is_recent(self.peptide_with_time[1], old.mode)
        lasting = Clinical(history=old.clinical.history, paced=old.clinical.paced)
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
            old.clinical if recent else lasting,
            replace(old.newborn, age_hours=age_hours, oximetry=()),
            old.mode,
        )

    def add(self, recorded: Exam) -> None:
        """Add what was just recorded. A site that is there already is replaced."""
        retaken = {recording.site for recording in recorded.recordings}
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


def _is_recent(when: datetime | None, mode: Mode) -> bool:
    return when is not None and now() - when < SITTING[mode]
