"""Which instrument, port and sound input to use."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace

from PyQt5.QtWidgets import QComboBox, QFileDialog, QFormLayout, QLineEdit, QWidget

from hfscope.acquisition import devices
from hfscope.acquisition.devices import DEFAULT_SOUND, DeviceChoice
from hfscope.acquisition.sources.serial_port import BAUDS
from hfscope.domain.errors import HfscopeError, InputError
from hfscope.domain.text import Text
from hfscope.gui.controls import Choice, button
from hfscope.gui.dialogs.frame import Dialog
from hfscope.gui.dialogs.rate import parse_rate
from hfscope.gui.dialogs.waiting import wait_for
from hfscope.gui.labels import ToneLabel
from hfscope.reporting import theme
from hfscope.reporting.language import say, tr

ANY_RECORDING = "recording"


class DevicesDialog(Dialog):
    """`choice` holds the answer. Open it while no device is in use, or new ones stay unseen."""

    def __init__(self, parent: QWidget, choice: DeviceChoice, profiles: Iterable[str]) -> None:
        super().__init__(parent, tr("Devices"), 560)
        self.choice = choice
        self.instrument = Choice(
            [
                (tr("ECG on a serial port, stethoscope on a sound input"), "wired"),
                (tr("Bluetooth patch"), "ble"),
                (tr("Newborn instrument on the network"), "network"),
                (tr("Simulator"), "simulated"),
            ]
        )
        self.port, self.baud, self.ble = _typed(tr("Not used")), _typed(""), _typed("")
        self.baud.addItems(map(str, sorted(BAUDS)))
        self.rate = QLineEdit("" if choice.ecg_rate_hz is None else f"{choice.ecg_rate_hz:g}")
        self.rate.setPlaceholderText(tr("Found from the board"))
        self.sound = Choice()
        self.sound.setSizeAdjustPolicy(Choice.SizeAdjustPolicy.AdjustToMinimumContentsLength)
        self.channels = Choice(
            [(tr("One, moved from site to site"), 1), (tr("Four, recorded together"), 4)]
        )
        self.network = QLineEdit(choice.network or "")
        self.network.setPlaceholderText(tr("Address of the instrument"))
        self.heart = Choice(_hearts(choice.simulated))
        self.profile = Choice((_profile_name(name), name) for name in profiles)
        self.problem = ToneLabel()
        self._pages = {
            "wired": _page(
                (tr("ECG port"), self.port),
                (tr("Baud rate"), self.baud),
                (tr("ECG rate (Hz)"), self.rate),
                (tr("Sound input"), self.sound),
                (tr("Stethoscopes"), self.channels),
                ("", button(tr("Look for devices again"), self.look)),
            ),
            "ble": _page((tr("Patch"), self.ble), ("", button(tr("Search nearby"), self._scan))),
            "network": _page((tr("Address"), self.network)),
            "simulated": _page((tr("Heart"), self.heart)),
        }
        self._profile_page = _page((tr("Profile"), self.profile))
        first = _page((tr("Instrument"), self.instrument))
        for widget in (first, *self._pages.values(), self._profile_page, self.problem):
            self.column.addWidget(widget)
        self.column.addStretch()
        self.add_button(tr("Cancel"), self.reject)
        self.use = self.add_button(tr("Use these devices"), self._use, default=True)
        self.instrument.currentIndexChanged.connect(self._show_page)
        self._fill(choice)

    def look(self) -> None:
        ports, inputs = wait_for(
            self,
            tr("Looking for devices…"),
            lambda: (devices.list_ports(), devices.list_sound_inputs()),
        )
        typed = self.port.currentText()
        self.port.clear()
        self.port.addItem(tr("Not used"), "")
        for port in ports:
            self.port.addItem(f"{port.name}  {port.description}".strip(), port.name)
        self.port.setCurrentText(typed)
        chosen = self.sound.value if self.sound.count() else self.choice.sound_device
        options = {None: tr("Not used"), DEFAULT_SOUND: tr("The system's default input")}
        options |= {device.name: device.name for device in inputs if device.name not in options}
        options.setdefault(chosen, tr("{device} (not plugged in)", device=chosen))
        self.sound.offer((caption, name) for name, caption in options.items())
        self.sound.choose(chosen)

    def _fill(self, choice: DeviceChoice) -> None:
        self.port.setCurrentText(choice.port or "")
        self.baud.setCurrentText(str(choice.baud))
        self.ble.setCurrentText(choice.ble or "")
        self.channels.choose(4 if choice.sound_channels > 1 else 1)
        self.heart.choose(choice.simulated)
        self.profile.choose(choice.profile)
        kinds = (kind for kind in ("simulated", "network", "ble") if getattr(choice, kind))
        self.instrument.choose(next(kinds, "wired"))
        self._show_page()
        self.look()

    def _show_page(self) -> None:
        for kind, page in self._pages.items():
            page.setVisible(kind == self.instrument.value)
        self._profile_page.setVisible(self.instrument.value != "simulated")

    def _scan(self) -> None:
        from hfscope.acquisition.sources.bluetooth import scan

        try:
            found = wait_for(self, tr("Looking for devices…"), scan)
        except HfscopeError as error:
            self.problem.tell(say(error.message), theme.ALARM)
            return
        self.ble.clear()
        for address, name in found:
            self.ble.addItem(f"{name}  {address}", address)
        nothing = tr("No patch was found. Switch it on, and search again.")
        self.problem.tell("" if found else nothing, theme.CAUTION)

    def _use(self) -> None:
        readers: dict[str, Callable[[], DeviceChoice | None]] = {
            "wired": self._wired,
            "ble": lambda: DeviceChoice(ble=_required(_value(self.ble))),
            "network": lambda: DeviceChoice(network=_required(self.network.text().strip())),
            "simulated": self._simulated,
        }
        try:
            choice = readers[self.instrument.value]()
        except InputError as error:
            self.problem.tell(say(error.message), theme.ALARM)
            return
        if choice is not None:
            self.choice = replace(choice, profile=self.profile.value)
            self.accept()

    def _wired(self) -> DeviceChoice:
        baud = self.baud.currentText().strip()
        if not (baud.isdecimal() and 0 < int(baud) < 10**8):
            raise InputError(Text("The baud rate is a whole number, usually 115200."))
        if not (_value(self.port) or self.sound.value):
            raise InputError(Text("No device is chosen. Choose an ECG port or a sound input."))
        return DeviceChoice(
            port=_value(self.port) or None,
            baud=int(baud),
            ecg_rate_hz=parse_rate(self.rate.text()),
            sound_device=self.sound.value,
            sound_channels=self.channels.value,
        )

    def _simulated(self) -> DeviceChoice | None:
        what = self.heart.value
        if what == ANY_RECORDING:
            what = QFileDialog.getOpenFileName(self, tr("Recording to play"))[0]
        return replace(self.choice, simulated=what) if what else None


def _page(*rows: tuple[str, QWidget]) -> QWidget:
    page = QWidget()
    form = QFormLayout(page)
    form.setContentsMargins(0, 0, 0, 0)
    for caption, field in rows:
        form.addRow(caption or " ", field)
        if label := form.labelForField(field):
            label.setMinimumWidth(120)
    return page


def _typed(placeholder: str) -> QComboBox:
    """A list that also takes what is not in it, such as a pseudo-terminal."""
    box = QComboBox()
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    if line := box.lineEdit():
        line.setPlaceholderText(placeholder)
    return box


def _value(box: QComboBox) -> str:
    listed = box.findText(box.currentText())
    return box.itemData(listed) if listed >= 0 else box.currentText().strip()


def _required(address: str) -> str:
    if not address:
        raise InputError(Text("Enter the address of the instrument."))
    return address


def _profile_name(name: str) -> str:
    return {"generic": tr("Any stethoscope"), "etz-1": tr("ETZ-1 with the glove")}.get(name, name)


def _hearts(current: str | None) -> list[tuple[str, str]]:
    hearts = {
        "normal": tr("Normal"),
        "murmur": tr("Murmur"),
        "gallop": tr("Gallop"),
        "irregular": tr("Irregular rhythm"),
        "atrial-fibrillation": tr("Atrial fibrillation"),
        "ventricular-tachycardia": tr("Ventricular tachycardia"),
        "pause": tr("Pauses"),
        "noisy": tr("Noisy room"),
        ANY_RECORDING: tr("Play a recording…"),
    }
    if current:
        hearts.setdefault(current, current)
    return [(caption, kind) for kind, caption in hearts.items()]
