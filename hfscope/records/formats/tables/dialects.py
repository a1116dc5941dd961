"""Text that devices write in their own way, rewritten as an ordinary table with headings."""

from __future__ import annotations

import csv
import json
import re
from collections.abc import Callable
from pathlib import Path

import numpy as np

from hfscope.domain.errors import InputError
from hfscope.domain.text import Text
from hfscope.records.formats import names

_NUMBER = r"[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?"
_HEAD = 20_000  # characters
_TELEPLOT = re.compile(r">([^:|]+):(?:(\d+):)?([^:|§]+)(?:§[^|]*)?(?:\|.*)?")
_POLAR_RATE_HZ = 130


def is_a_dialect(head: str) -> bool:
    return any(re.match(mark, head[:_HEAD]) for mark, _ in _DIALECTS)


def as_plain_table(path: Path, content: str) -> str:
    for mark, rewrite in _DIALECTS:
        if re.match(mark, content[:_HEAD]):
            try:
                return rewrite(content)
            except (
                ValueError,
                LookupError,
                TypeError,
                AttributeError,
                ArithmeticError,
                csv.Error,
                RecursionError,
            ) as error:
                raise InputError(
                    Text(
                        "{path} has a device's heading, but is damaged. Export it again.",
                        path=str(path),
                    )
                ) from error
    return content


def without_teleplot(line: str) -> str:
    """`>ecg:1500:512|g` as `ecg:512`. Any other line is left as it is."""
    match = _TELEPLOT.fullmatch(line)
    return f"{match[1]}:{match[3]}" if match else line


def _table(rate_hz: float | str | None, headings: list[str], body: str) -> str:
    rate = f"# Sampling rate: {rate_hz} Hz\n" if rate_hz else ""
    return rate + "\t".join(" ".join(heading.split()) for heading in headings) + "\n" + body


def _opensignals(content: str) -> str:
    """Line 2 is JSON. Each `sensor` belongs to the column that has the matching `label`."""
    _, described, body = content.split("\n", 2)
    devices = list(json.loads(described.lstrip("# ")).values())
    headings = []
    for device in sorted(devices, key=lambda device: device.get("position", 0)):
        sensors = dict(zip(device["label"], device["sensor"], strict=False))
        for column in device["column"]:
            sensor = sensors.get(column, "").upper()
            plain = "raw" if sensor in ("RAW", "CUSTOM") else "other" if sensor else "flag"
            headings.append(f"{'ECG' if 'ECG' in sensor else plain} {column}")
    return _table(devices[0]["sampling rate"], headings, body.partition("\n")[2])


def _biopac(content: str) -> str:
    """A name line and a unit line for each channel. The clock and the row of counts are dropped."""
    top = re.search(rf"({_NUMBER}) (msec|sec|[µu]sec)/sample\s*\n(\d+) channels?\s*\n", content)
    assert top is not None
    count = int(top[3])
    *described, columns, counts, body = content[top.end() :].split("\n", 2 * count + 2)
    headings = [
        f"{name} ({unit.strip()})"
        for name, unit in zip(described[::2], described[1::2], strict=True)
    ]
    delimiter = next((mark for mark in "\t;," if mark in columns), "\t")
    if not re.fullmatch(r"[\s,;]*(\d+( samples)?[\s,;]*)+", counts):
        body = f"{counts}\n{body}"
    if not columns.startswith("CH"):
        body = re.sub(rf"(?m)^[^{delimiter}\n]*{delimiter}", "", body)
    interval_s = float(top[1].replace(",", ".")) * {"msec": 1e-3, "sec": 1}.get(top[2], 1e-6)
    return _table(round(1 / interval_s, 6), headings, body.replace(delimiter, "\t"))


def _shimmer(content: str) -> str:
    """Names, then units. Older exports have a row of devices before and one of formats between."""
    lines = content.split("\n", 6)
    lines = lines[lines[0].strip('"').startswith("sep=") :]
    delimiter = max("\t,;", key=lines[0].count)
    first = next(n for n, line in enumerate(lines) if re.match(_NUMBER, line))
    *above, units = (line.rstrip(delimiter).split(delimiter) for line in lines[:first])
    named = next(row for row in above if any("timestamp" in name.lower() for name in row))
    headings = [
        f"{re.sub(r'^.*?(?=Timestamp|ECG)', '', name)} ({'mV' if unit.startswith('mV') else unit})"
        for name, unit in zip(named, units, strict=False)
    ]
    return _table(None, headings, "\n".join(lines[first:]).replace(delimiter, "\t"))


def _apple_watch(content: str) -> str:
    """Its keys are in the phone's language, so the rate and the unit are known by their place."""
    first = re.search(rf'(?m)^"?{_NUMBER}"?$', content)
    assert first is not None
    *above, _lead, _unit = (
        line for line in content[: first.start()].split("\n") if line.strip(", ")
    )
    rate = re.search(rf'[,;]"?\D*?({_NUMBER})', above[-1])
    body = content[first.start() :].replace('"', "").replace(",", ".")
    return _table(float(rate[1].replace(",", ".")) if rate else None, ["ECG (uV)"], body)


def _biosppy(content: str) -> str:
    stated = dict(re.findall(r"(?m)^# *([^:\n]+):= *(.*)$", content[:_HEAD]))
    labels = re.split(r"[\t,]", stated.get("Labels", "").strip())
    if not any(map(names.role_of, labels)):
        return content
    unit = stated.get("Units", "").strip()
    headings = [f"{label} ({unit})" if unit else label for label in labels]
    return _table(stated.get("Sampling Rate (Hz)"), headings, re.sub(r"(?m)^#.*\n", "", content))


def _withings(content: str) -> str:
    """A row for each recording, of which the latest is read."""
    csv.field_size_limit(max(csv.field_size_limit(), len(content)))
    row = max(csv.DictReader(content.split("\n")), key=lambda row: row["date"])
    return _table(row["frequency"], ["ECG (uV)"], row["signal"].strip("[]").replace(",", "\n"))


def _polar_packets(content: str) -> str:
    """A packet's time, in ns, is its last sample's. A lost packet leaves a gap."""
    packets = [
        (int(time), re.findall(r"-?\d+", values))
        for time, values in re.findall(r'(?m)^"?(\d+)"?[,;] *"?\[([^\]]*)\]', content)
    ]
    times_ns, sizes = np.array([[time - packets[0][0], len(values)] for time, values in packets]).T
    step_ns = np.median(np.diff(times_ns) / sizes[1:]) if len(packets) > 1 else 1e9 / _POLAR_RATE_HZ
    lost = np.r_[0, np.diff(times_ns) / step_ns - sizes[1:]]
    lost = np.where(lost > sizes / 2, np.rint(lost), 0).astype(int)
    if not 0 < step_ns < 1e8 or lost.sum() > 10 * sizes.sum():
        raise ValueError("the times are no clock")
    rows = (
        "nan\n" * gap + "\n".join(values) for gap, (_, values) in zip(lost, packets, strict=True)
    )
    return _table(round(1e9 / step_ns, 3), ["ECG (uV)"], "\n".join(rows))


def _teleplot(content: str) -> str:
    """One name a line. The ECG's lines are kept, or else those of the commonest name."""
    lines = [without_teleplot(line.strip()) for line in content.split("\n")]
    labels = [line.partition(":")[0] for line in lines[:500] if ":" in line]
    kept = max(
        dict.fromkeys(labels),
        key=lambda n: (not names.is_derived(n), names.role_of(n) == "ecg", labels.count(n)),
    )
    rows = (
        line.rpartition(":")[2] for line in lines if ":" not in line or line.startswith(f"{kept}:")
    )
    return _table(None, [kept], "\n".join(rows))


_DIALECTS: tuple[tuple[str, Callable[[str], str]], ...] = (
    (r"# OpenSignals Text File Format.*\n# *\{", _opensignals),
    (rf"(.*\n){{0,3}}{_NUMBER} (msec|sec|[µu]sec)/sample\s*\n\d+ channels?\s*\n", _biopac),
    (r"(?=(.*\n){0,2}.*Time[sS]tamp)(.*\n){0,3}.*(_CAL\b|\bCAL[\t,])", _shimmer),
    (
        rf'(?=(.*\n){{3,14}}.*Watch\d)(.*\n){{4,16}}[^,;\n]+[,;]"?[µμu]V"?\s*\n"?{_NUMBER}"?\n',
        _apple_watch,
    ),
    (r"# Simple Text Format", _biosppy),
    (r"date,type,frequency,.*\bsignal\b", _withings),
    (r'.*\n"?\d{12,}"?[,;] *"?\[ *-?\d+ *,', _polar_packets),
    (r"(.*\n){0,30}(>[^:\n]+:.*\n){3}", _teleplot),
)
