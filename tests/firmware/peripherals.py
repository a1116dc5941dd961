"""Models of the peripherals that the STM32F7 and STM32L4 share."""

from tests.firmware.mcu import WatchdogReset, insist

INPUT, OUTPUT, ALTERNATE, ANALOG = range(4)
PULL_UP = 1


class SysTick:
    def __init__(self, mcu):
        self.mcu, self.due_s = mcu, 0.0
        mcu.on_write["SysTick.CSR"] = self._start
        mcu.on_read["SysTick.CSR"] = self._poll

    def _start(self, _):
        mcu = self.mcu
        hz = mcu.hz if mcu["SysTick.CSR.CLKSOURCE"] else mcu.hz / 8
        self.due_s = mcu.now + (mcu["SysTick.RVR.RELOAD"] + 1) / hz

    def _poll(self):
        if self.mcu["SysTick.CSR.ENABLE"] and self.mcu["SysTick.RVR.RELOAD"]:
            self.mcu.wait_until(self.due_s)
            self.mcu["SysTick.CSR.COUNTFLAG"] = 1


class Port:
    """`inputs[pin]()` is the level that the outside drives, or None for a loose wire."""

    def __init__(self, mcu, name):
        self.mcu, self.name, self.inputs, self.watchers = mcu, name, {}, []
        mcu.on_read[f"{name}.IDR"] = self._sample
        mcu.on_write[f"{name}.BSRR"] = self._set_and_clear
        mcu.on_write[f"{name}.MODER"] = self._modes_changed

    def mode(self, pin):
        return self.mcu[f"{self.name}.MODER.MODER{pin}"]

    def level(self, pin):
        """What the pin drives, or None."""
        return self.mcu[f"{self.name}.ODR.ODR{pin}"] if self.mode(pin) == OUTPUT else None

    def insist_mode(self, pin, mode, function=None):
        insist(self.mode(pin) == mode, f"{self.name} pin {pin} is in the wrong mode")
        if function is not None:
            half = "AFRL" if pin < 8 else "AFRH"
            chosen = self.mcu[f"{self.name}.{half}.{half}{pin}"]
            insist(chosen == function, f"{self.name} pin {pin} has the wrong function")

    def _sample(self):
        for pin, source in self.inputs.items():
            self.insist_mode(pin, INPUT)
            if (level := source()) is None:
                pull = self.mcu[f"{self.name}.PUPDR.PUPDR{pin}"]
                insist(pull, f"{self.name} pin {pin} floats")
                level = pull == PULL_UP
            self.mcu[f"{self.name}.IDR.IDR{pin}"] = int(level)

    def _set_and_clear(self, _):
        values, request = self.mcu.values, self.mcu.values[f"{self.name}.BSRR"]
        output = f"{self.name}.ODR"
        values[output] = values[output] & ~(request >> 16) | request & 0xFFFF
        for watcher in self.watchers:
            watcher()

    def _modes_changed(self, _):
        if self.name == "GPIOA":
            insist(self.mode(13) == self.mode(14) == ALTERNATE, "the debug pins are lost")
        for watcher in self.watchers:
            watcher()


class Usart:
    """USART1 on PA9, into a receiver at 115200 8N1. `received` holds what arrived whole."""

    def __init__(self, mcu, port_a):
        self.mcu, self.port, self.received = mcu, port_a, bytearray()
        self._shifting, self._waiting, self._checked = False, None, False
        mcu.on_write["USART1.TDR"] = self._write
        mcu.on_write["USART1.CR1"] = self._configure
        mcu.on_write["USART1.BRR"] = lambda _: insist(
            not mcu["USART1.CR1.UE"], "the baud rate is set while the USART runs"
        )
        mcu.interrupt("USART1", lambda: self._waiting is None and mcu["USART1.CR1.TXEIE"])

    def _configure(self, _):
        self._checked = False

    def _check(self):
        mcu = self.mcu
        insist(mcu["USART1.CR1.UE"] and mcu["USART1.CR1.TE"], "the transmitter is off")
        odd = ("CR1.M0", "CR1.M1", "CR1.PCE", "CR1.OVER8", "CR2.STOP")
        insist(not any(mcu[f"USART1.{field}"] for field in odd), "the format is not 8N1")
        self.port.insist_mode(9, ALTERNATE, 7)
        baud = mcu.hz / mcu.values["USART1.BRR"]
        insist(abs(baud / 115200 - 1) < 0.01, f"the baud rate is {baud:.0f}")
        self._byte_s, self._checked = 10 / baud, True

    def _write(self, _):
        if not self._checked:
            self._check()
        insist(self._waiting is None, "a byte is overwritten before it was sent")
        self._waiting = self.mcu.values["USART1.TDR"]
        if not self._shifting:
            self._shift()
        self.mcu["USART1.ISR.TXE"] = self._waiting is None

    def _shift(self):
        byte, self._waiting = self._waiting, None
        self._shifting = byte is not None
        self.mcu["USART1.ISR.TXE"] = 1
        if self._shifting:
            self.mcu.at(self.mcu.now + self._byte_s, lambda: self._arrive(byte))

    def _arrive(self, byte):
        self.received.append(byte)
        self._shift()


class Watchdog:
    """Its oscillator is set at the fast end of its tolerance, where it bites soonest."""

    LSI_HZ = 47_000

    def __init__(self, mcu):
        self.mcu, self.running, self._unlocked, self._threads = mcu, False, False, 0
        mcu.on_write["IWDG.KR"] = self._key
        for name in ("IWDG.PR", "IWDG.RLR"):
            mcu.on_write[name] = lambda _: insist(self._unlocked, "the watchdog is locked")

    def _key(self, _):
        mcu, key = self.mcu, self.mcu["IWDG.KR.KEY"]
        insist(key in (0x5555, 0xAAAA, 0xCCCC), f"{key:#x} is no key of the watchdog")
        self._unlocked = key == 0x5555
        self.running |= key == 0xCCCC
        if self.running and not self._unlocked:
            self._threads += 1
            ticks = (mcu["IWDG.RLR.RL"] + 1) * (4 << mcu["IWDG.PR.PR"])
            mcu.at(
                mcu.now + ticks / self.LSI_HZ, lambda threads=self._threads: self._expire(threads)
            )

    def _expire(self, threads):
        if threads == self._threads:
            raise WatchdogReset
