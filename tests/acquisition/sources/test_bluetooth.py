"""The real bleak, against a stand-in for BlueZ on a private D-Bus."""

import asyncio
import os
import shutil
import subprocess
import sys
import tempfile
import threading

import numpy as np
import pytest

from hfscope.acquisition.devices import DeviceChoice, make_recorder
from hfscope.acquisition.simulator.emulator import FramedBoard
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.acquisition.sources.source import now_s
from tests.rig import wait_for

if sys.platform != "linux":
    pytest.skip("BlueZ is Linux's", allow_module_level=True)

from dbus_fast import Message, MessageType, Variant
from dbus_fast.aio import MessageBus

ADAPTER = "/org/bluez/hci0"
DEVICE = f"{ADAPTER}/dev_00_11_22_33_44_55"
SERVICE = f"{DEVICE}/service0010"
BATTERY, SERIAL = f"{SERVICE}/char0011", f"{SERVICE}/char0014"
BUS = """<busconfig><listen>{address}</listen><policy context="default"><allow own="*"/>
<allow send_destination="*"/><allow receive_sender="*"/></policy></busconfig>"""


def variants(**values):
    kinds = {str: "s", bool: "b", int: "n", list: "as", bytes: "ay"}
    return {key: Variant(kinds[type(value)], value) for key, value in values.items()}


class Bluez:
    """One adapter, and one serial module that notifies an exam's frames 180 bytes at a time."""

    def __init__(self, exam):
        self.powered, self.in_range, self.running = True, True, True
        self._board, self._connected, self._since_s = FramedBoard(exam), False, None
        self.ready = threading.Event()

    async def serve(self, address):
        self._bus = await MessageBus(address).connect()
        self._bus.add_message_handler(self._answer)
        await self._bus.request_name("org.bluez")
        self.ready.set()
        while self.running:
            await asyncio.sleep(0.03)
            if self._connected and not self.in_range:
                self._connect(False)
            elif self._since_s is not None:
                data = b"".join(self._board.due(now_s() - self._since_s))
                for at in range(0, len(data), 180):
                    self._changed(SERIAL, "GattCharacteristic1", Value=data[at : at + 180])
            elif self.in_range:
                self._changed(DEVICE, "Device1", RSSI=-50)
        self._bus.disconnect()

    def _answer(self, call):
        if call.message_type != MessageType.METHOD_CALL:
            return None
        if call.member == "GetManagedObjects":
            return Message.new_method_return(call, "a{oa{sa{sv}}}", [self._objects()])
        if call.member in ("Connect", "Disconnect"):
            self._connect(call.member == "Connect")
        if call.member == "StartNotify" and call.path == SERIAL:
            self._board.restart()
            self._since_s = now_s()
        return Message.new_method_return(call)

    def _connect(self, connected):
        self._connected, self._since_s = connected, None
        self._changed(DEVICE, "Device1", Connected=connected, ServicesResolved=connected)

    def _changed(self, path, interface, **values):
        body = [f"org.bluez.{interface}", variants(**values), []]
        properties = "org.freedesktop.DBus.Properties"
        self._bus.send(Message.new_signal(path, properties, "PropertiesChanged", "sa{sv}as", body))

    def _objects(self):
        def notifying(uuid):
            values = variants(UUID=uuid, Service=SERVICE, Flags=["notify"], Value=b"")
            return {"org.bluez.GattCharacteristic1": values}

        named = variants(Address="00:11:22:33:44:55", Name="patch", Alias="patch", Adapter=ADAPTER)
        state = variants(Connected=self._connected, ServicesResolved=self._connected, Paired=False)
        uart = variants(UUID="6e400001-b5a3-f393-e0a9-e50e24dcca9e", Device=DEVICE, Primary=True)
        return {
            ADAPTER: {"org.bluez.Adapter1": variants(Powered=self.powered, Roles=["central"])},
            DEVICE: {"org.bluez.Device1": named | state},
            SERVICE: {"org.bluez.GattService1": uart},
            BATTERY: notifying("00002a19-0000-1000-8000-00805f9b34fb"),
            SERIAL: notifying("6e400003-b5a3-f393-e0a9-e50e24dcca9e"),
        }


@pytest.fixture
def bluez(tmp_path, monkeypatch):
    if not shutil.which("dbus-daemon"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs dbus-daemon")
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        address = f"unix:path={folder}/bus"
        (tmp_path / "bus.conf").write_text(BUS.format(address=address))
        monkeypatch.setenv("DBUS_SYSTEM_BUS_ADDRESS", address)
        command = ["dbus-daemon", f"--config-file={tmp_path / 'bus.conf'}", "--print-address"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as daemon:
            try:
                daemon.stdout.readline()
                bluez = Bluez(synthetic_exam())
                thread = threading.Thread(target=asyncio.run, args=[bluez.serve(address)])
                thread.start()
                assert bluez.ready.wait(60)
                yield bluez
                bluez.running = False
                thread.join()
            finally:
                daemon.kill()


def test_the_patch_streams_and_comes_back_after_leaving_range(bluez):
    with make_recorder(DeviceChoice(ble="Patch")) as recorder:
        recorder.wait_ready()
        recorder.start(600)
        wait_for(lambda: recorder.elapsed_s > 0.5)
        bluez.in_range = False
        wait_for(lambda: recorder.finished)
        assert "disconnected" in recorder.fault
        (recording,) = recorder.stop().recordings
        bluez.in_range = True
        wait_for(lambda: recorder.status()[0].state == "streaming")
    for role, sent in synthetic_exam().recordings[0].signals.items():
        assert recording.signals[role].samples.tobytes() in np.tile(sent.samples, 2).tobytes()


def test_an_adapter_that_is_off_gets_its_remedy(bluez):
    bluez.powered = False
    with make_recorder(DeviceChoice(ble="00:11:22:33:44:55")) as recorder:
        assert "Turn Bluetooth on" in wait_for(lambda: recorder.status()[0].problem)
