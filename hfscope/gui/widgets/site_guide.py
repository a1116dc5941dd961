"""Leads through the sites of an exam: where to listen next, and which are done."""

from __future__ import annotations

from functools import partial

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QFrame, QGridLayout, QPushButton, QVBoxLayout

from hfscope.domain.sites import SITE_FACTS, Site
from hfscope.gui.labels import plain_label
from hfscope.gui.widgets.chest import Chest
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.wording import site_name
from hfscope.workflow.session import LUNG_ROUTE, NEWBORN_ROUTE, Allowed, Session


class SiteGuide(QFrame):
    site_chosen = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.chest = Chest()
        self.chest.site_chosen.connect(self.site_chosen)
        self.buttons = {site: QPushButton() for site in (*NEWBORN_ROUTE, *LUNG_ROUTE)}
        self.hint = plain_label(role="muted", wrap=True)
        column = QVBoxLayout()
        column.setSpacing(3)
        column.addStretch()
        for site, button in self.buttons.items():
            button.setCheckable(True)
            button.setStyleSheet("text-align: left; padding: 0 8px; min-height: 26px")
            button.clicked.connect(partial(self._choose, site))
            column.addWidget(button)
        column.addStretch()
        grid = QGridLayout(self)
        grid.setContentsMargins(10, 8, 10, 8)
        grid.addWidget(self.chest, 0, 0)
        grid.addLayout(column, 0, 1)
        grid.addWidget(self.hint, 1, 0, 1, 2)

    def show_session(self, session: Session, allowed: Allowed, all_at_once: bool) -> None:
        marks = {site: _mark(session, site) for site in session.route}
        self.chest.show_sites(marks, None if all_at_once else session.site)
        self.chest.setEnabled(allowed.choose_site)
        for site, button in self.buttons.items():
            button.setVisible(site in marks)
            if site in marks:
                button.setText(f"{marks[site][0]}  {_caption(session, site)}")
                button.setChecked(site == session.site and not all_at_once)
                button.setEnabled(allowed.choose_site)
        if session.site is None:
            self.hint.setText(tr("To record a site again, select it."))
        elif all_at_once:
            self.hint.setText(tr("Place one sensor at each site. They are recorded together."))
        else:
            self.hint.setText(say(SITE_FACTS[session.site].landmark))

    def _choose(self, site: Site, _checked: bool) -> None:
        self.site_chosen.emit(site)


def _grade(session: Session, site: Site) -> str | None:
    reports = session.report.recordings if session.report else ()
    return next((report.quality.pcg for report in reports if report.site == site), None)


def _mark(session: Session, site: Site) -> tuple[str, str]:
    if site not in session.recorded_sites:
        return str(session.route.index(site) + 1), theme.MUTED
    # A tick in green beside "Mitral" would read as a healthy valve, so this one is black.
    if (grade := _grade(session, site)) in (None, "good"):
        return theme.CLEAR.symbol, theme.INK
    return theme.TONES[str(grade)].symbol, theme.CAUTION.ink


def _caption(session: Session, site: Site) -> str:
    if site not in session.recorded_sites:
        return site_name(site)
    if _grade(session, site) in (None, "good"):
        return tr("{site}: done", site=site_name(site))
    return tr("{site}: retake", site=site_name(site))
