"""What a table's headings and preamble say about time, rate and unit."""

from __future__ import annotations

import re
from collections.abc import Sequence

from hfscope.records.formats import names
from hfscope.records.formats.tables.text import plain
from hfscope.records.formats.tables.timing import MIN_RATE_HZ

_SECONDS_IN = {
    r"ms|msecs?|millis\w*|milli ?seconds?|毫秒": 1e-3,
    r"[μu]s|[μu]secs?|micros\w*|微秒": 1e-6,
    r"ns|nanos\w*": 1e-9,
    r"s|secs?|seconds?|seg\w*|sek\w*|秒": 1.0,
    r"mins?|minutes?": 60.0,
}
_TIME = re.compile(
    r"\b(t|ts|time\w*|datetime|date|clock|elapsed|epoch|unix|temp[os]|tiempo|zeit\w*|hora)\b"
    r"|时间|时刻|時間|время"
)
_COUNTER = re.compile(
    r"^(i|n|no|nr|id|idx|index|row|seq\w*|count\w*|sample( (no|n|number|index|id))?|序号)?$"
)
_VALUE = re.compile(
    r"\b(val\w*|wert|amplitude?|volt\w*|signal|sinal|senal|adc|raw|analog\w*|data|[mμu]v)\b|值|电压|幅"
)
_LEADS_OFF = re.compile(r"^(lo( (p|m|n|plus|minus))?|leads? ?off\b.*|导联脱落)$")
_AMOUNT = r"[\s:=,;\"'|]*(?:is |of |at )?(?P<number>\d+(?:[.,]\d+)*(?:e[+-]?\d+)?)[\s,;\"]*"
_KEY_START = r"(?:^|[,;|\t(#]|  |\b(?:ecg|ekg|adc) )[\s\"']*"
_RATE = re.compile(
    r"(?:sampl(?:e|ing)[ _-]?(?:rate|freq\w*)|采样频?率|abtastrate|abtastfrequenz"
    r"|(?:taxa|frequencia|frecuencia) de (?:amostragem|muestreo)|echantillonnage|\bfs(?![a-z])"
    rf"|\bsampled(?= at)|{_KEY_START}(?:(?P<vague>rate|frequency|freq)|sr|srate|sfreq|hz))"
    rf"(?:[ _]?[(\[]?(?P<unit>k?hz|sps)[)\]]?)?{_AMOUNT}"
    r"(?P<after>k?hz|hertz|sps|samples|[mμu]s\b|(?P<other>bpm|baud|bps|/ ?min))?"
)
_OF_THE_SOUND = re.compile(r"\b(audio|sound|pcg|mic|microphone)(?![a-z])|心音|音频")
_MAINS_HZ = (50, 60)
_NO_PULSE_OR_BAUD = (200, 2000)  # what a bare `Rate` without a unit must lie between
_SAMPLES_A_SECOND = re.compile(
    r"(?P<number>\d+(?:[.,]\d+)?) ?(?:sps|samples?(?:/| per )s(?:ec\w*)?)\b"
)
_INTERVAL = re.compile(
    r"(?:sampl(?:e|ing)[ _-]?(?:interval|period)|采样间隔|采样周期|\bdt)"
    rf"(?:[ _]?[(\[]?(?P<unit>[mμu]?s)[)\]]?)?{_AMOUNT}(?P<after>[mμu]?s)?"
)
_VOLTS = {"mv": "mV", "uv": "µV", "μv": "µV", "v": "V", "volts": "V", "毫伏": "mV"}


def seconds_per_unit(heading: str) -> float | None:
    spelled = names.words(heading).split()
    units = (s for word in spelled[::-1] for p, s in _SECONDS_IN.items() if re.fullmatch(p, word))
    return next(units, None)


def is_time(heading: str) -> bool:
    spelled = names.words(heading)
    bare_unit = " " not in spelled and seconds_per_unit(heading) is not None
    return bare_unit or bool(_TIME.search(spelled))


def is_counter(heading: str) -> bool:
    return bool(_COUNTER.fullmatch(names.words(heading)))


def is_value(heading: str) -> bool:
    return bool(_VALUE.search(names.words(heading)))


def is_leads_off(heading: str) -> bool:
    return bool(_LEADS_OFF.fullmatch(re.sub("^ecg ", "", names.words(heading))))


def unit(heading: str, preamble: Sequence[str]) -> str:
    stated = (re.match(r"\W*(?:units?|单位)\W+(\w+)", plain(line)) for line in preamble)
    spelled = [*_last_word(heading), *(match[1] for match in stated if match)]
    return next((_VOLTS[word] for word in spelled if word in _VOLTS), "count")


def stated_rate_hz(preamble: Sequence[str]) -> float | None:
    """From lines such as `Sample rate: 500 Hz`. A bare `Rate` counts only without such a line."""
    lines = [plain(line)[:500] for line in preamble]
    for vague in (False, True):
        if rates_hz := {rate_hz for line in lines if (rate_hz := _rate_hz(line, vague))}:
            return rates_hz.pop() if len(rates_hz) == 1 else None
    return None


def _rate_hz(line: str, vague: bool) -> float | None:
    """Not the rate of the heart, the port, the mains or the sound."""
    for match in _RATE.finditer(line):
        number, stated = match["number"], match["unit"] or match["after"]
        key = re.split("[,;|]", line[: match.start()])[-1]
        if bool(match["vague"]) != vague or match["other"] or _OF_THE_SOUND.search(key):
            continue
        if stated in ("ms", "μs", "us"):
            return _per_second(number, stated)
        rate_hz = 1000 * _decimal(number) if stated == "khz" else _hertz(number)
        unlike_others = stated or _NO_PULSE_OR_BAUD[0] <= rate_hz <= _NO_PULSE_OR_BAUD[1]
        if not vague or (unlike_others and rate_hz not in _MAINS_HZ):
            return rate_hz
    if counted := _SAMPLES_A_SECOND.search(line):
        return _hertz(counted["number"])
    if (step := _INTERVAL.search(line)) and (stated := step["unit"] or step["after"]):
        return _per_second(step["number"], stated)
    return None


def _per_second(interval: str, unit: str) -> float | None:
    interval_s = _decimal(interval) * (seconds_per_unit(unit) or 0)
    return round(1 / interval_s, 6) if interval_s else None


def _last_word(heading: str) -> list[str]:
    return re.sub(r"\b([mμu]) v$", r"\1v", names.words(heading)).split()[-1:]


def _decimal(number: str) -> float:
    whole, fraction = [*re.split("[.,]", number), "0"][:2]
    return float(whole if "e" in whole else f"{whole}.{fraction}")


def _hertz(number: str) -> float:
    """1,000 Hz is a thousand, since one sample a second is no ECG."""
    grouped = re.fullmatch(r"\d\d?[.,]\d{3}", number) and _decimal(number) < MIN_RATE_HZ
    return _decimal(number) * (1000 if grouped else 1)
