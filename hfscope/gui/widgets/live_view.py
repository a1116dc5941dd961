"""What shows while the sensor is placed: traces, heart rate, signal quality and advice."""

from __future__ import annotations

from collections.abc import Sequence

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QLabel, QSlider, QVBoxLayout, QWidget

from hfscope.analysis.live import LiveStatus
from hfscope.domain.report import Oximetry
from hfscope.domain.sites import Site
from hfscope.gui.controls import Choice, button, row
from hfscope.gui.labels import ToneLabel, plain_label
from hfscope.gui.widgets.live_traces import LiveTraces
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr
from hfscope.reporting.plots.canvas import font
from hfscope.reporting.wording import NOT_MEASURED, grade_name, site_name

GRADES = ("unusable", "poor", "good")
MOST_ADVICE = 2
VOLUME_STEPS = 100


class LiveView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.heart_rate, self.spo2 = _figure(), _figure()
        self.spo2_unit = plain_label(role="muted")
        self.ecg_grade, self.sound_grade = ToneLabel(wrap=False), ToneLabel(wrap=False)
        self.traces = LiveTraces()
        # Over the traces, so that they do not jump whenever the advice changes.
        self.advice = ToneLabel()
        over = QVBoxLayout(self.traces)
        over.setContentsMargins(8, 8, 8, 26)
        self.alert = ToneLabel()
        self.alert.setFont(font(17, bold=True))
        over.addStretch()
        over.addWidget(self.advice)
        self.listen = button(tr("Listen live"), tip=tr("Use headphones: a loudspeaker feeds back"))
        self.listen.setCheckable(True)
        self.freeze = button(tr("Freeze"), tip=tr("Hold the picture. A recording goes on."))
        self.freeze.setCheckable(True)
        self.channel = Choice(name=tr("Site to listen to"))
        self.channel.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToContents)
        self.volume = QSlider(Qt.Orientation.Horizontal)
        self.volume.setAccessibleName(tr("Volume"))
        self.volume.setRange(0, VOLUME_STEPS)
        self.volume.setValue(VOLUME_STEPS // 2)
        self.volume.setFixedWidth(130)
        self._sites: list[Site | None] = []
        unit = plain_label(tr("bpm"), role="muted")
        column = QVBoxLayout(self)
        column.setContentsMargins(6, 4, 6, 6)
        column.setSpacing(4)
        figures = row(self.heart_rate, unit, self.spo2, self.spo2_unit, None)
        for grade in (self.ecg_grade, self.sound_grade):
            figures.addWidget(grade, 0, Qt.AlignmentFlag.AlignVCenter)
        column.addWidget(self.alert)
        column.addLayout(figures)
        column.addWidget(self.traces, 1)
        loudness = plain_label(tr("Volume"), role="muted")
        column.addLayout(row(self.listen, self.channel, loudness, self.volume, None, self.freeze))
        self.show_status(())

    def show_status(self, statuses: Sequence[tuple[Site | None, LiveStatus]]) -> None:
        """One status for each stethoscope. The worst sound is the one that needs attention."""
        rates = [status.heart_rate_bpm for _, status in statuses if status.heart_rate_bpm]
        self.heart_rate.setText(f"♥ {rates[0]:.0f}" if rates else f"♥ {NOT_MEASURED}")
        self._show_spo2(next((s.oximetry for _, s in statuses if s.oximetry), None))
        ecg = min((s.ecg for _, s in statuses if s.ecg), key=GRADES.index, default=None)
        pcg = min((s.pcg for _, s in statuses if s.pcg), key=GRADES.index, default=None)
        _grade(self.ecg_grade, tr("ECG: {grade}", grade=grade_name(ecg)), ecg)
        _grade(self.sound_grade, tr("Sound: {grade}", grade=grade_name(pcg)), pcg)
        alerts = dict.fromkeys(say(alert.text) for _, status in statuses for alert in status.alerts)
        self.alert.tell("\n".join(list(alerts)[:MOST_ADVICE]), theme.ALERT)
        self.advice.tell("\n".join(_advice(statuses)[:MOST_ADVICE]), theme.CAUTION)

    def offer_sites(self, sites: list[Site | None]) -> None:
        """The stethoscopes that can be listened to."""
        if sites != self._sites:
            self._sites = sites
            self.channel.offer((site_name(site), slot) for slot, site in enumerate(sites))
        self.channel.setVisible(len(sites) > 1)
        self.listen.setEnabled(bool(sites) or self.listen.isChecked())

    def _show_spo2(self, oximetry: Oximetry | None) -> None:
        self.spo2.setVisible(oximetry is not None)
        self.spo2_unit.setVisible(oximetry is not None)
        if oximetry is not None:
            value = oximetry.spo2_percent
            self.spo2.setText(f" {NOT_MEASURED}" if value is None else f" {value:.0f}%")
            self.spo2_unit.setText("SpO2" if oximetry.calibrated else tr("SpO2, uncalibrated"))


def _figure() -> QLabel:
    label = plain_label()
    label.setStyleSheet("font-size: 30px; font-weight: 600")
    return label


def _grade(label: ToneLabel, text: str, grade: str | None) -> None:
    label.tell(text if grade else "", theme.TONES.get(grade or "", theme.NEUTRAL))


def _advice(statuses: Sequence[tuple[Site | None, LiveStatus]]) -> list[str]:
    """What holds for some of the stethoscopes only is said with their site."""
    lines = []
    for site, status in statuses:
        light = status.oximetry
        withheld = light.reasons if light and light.spo2_percent is None else ()
        for advice in (*status.advice, *withheld):
            shared = advice not in status.advice or all(advice in s.advice for _, s in statuses)
            named = tr("{site}: {advice}", site=site_name(site), advice=advice)
            lines.append(say(advice) if shared else named)
    return list(dict.fromkeys(lines))
