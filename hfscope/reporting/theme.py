"""Colours and type. Every colour that carries a meaning comes with a symbol that carries it too."""

from __future__ import annotations

from dataclasses import dataclass

INK = "#17212b"
MUTED = "#55626f"
DISABLED = "#96a0aa"
PAPER = "#ffffff"
BACKGROUND = "#eef2f5"
BORDER = "#c9d2da"
ACCENT = "#0b63a8"
ACCENT_WASH = "#e1eefa"

ECG = "#17212b"
SOUND = "#0b63a8"
GRID_MINOR = "#f9e4e4"
GRID_MAJOR = "#eeb9b9"
R_PEAK = "#b3261e"
S1 = "#00796b"
S2 = "#7b3fa0"
GAP = "#96a0aa"
CURSOR = "#c75b00"

# The live view is dark like a ward monitor, so that it is never taken for a finished recording.
MONITOR = "#0e161e"
MONITOR_GRID = "#22303d"
MONITOR_TEXT = "#c5d1dc"
MONITOR_ECG = "#56e08a"
MONITOR_SOUND = "#6cc4ff"
MONITOR_PULSE = "#ffd166"

TEXT_PX = 14
TOUCH_PX = 36
CHINESE_FAMILIES = ("Microsoft YaHei UI", "PingFang SC", "Noto Sans CJK SC", "WenQuanYi Micro Hei")


@dataclass(frozen=True)
class Tone:
    ink: str
    wash: str
    symbol: str


ALERT = Tone(PAPER, "#b3261e", "‼")
ALARM = Tone("#b3261e", "#fdecea", "▲")
CAUTION = Tone("#8a5300", "#fff3dc", "◆")
CLEAR = Tone("#1b6e3c", "#e6f4ea", "✓")
NEUTRAL = Tone("#46525e", "#e8edf1", "?")
NOTE = Tone(ACCENT, ACCENT_WASH, "●")
SIMULATED = Tone("#6a2c91", "#f3e8fb", "◇")

# Triage levels, screening outcomes and quality grades.
TONES = {
    "signs_of_heart_failure": ALARM,
    "indeterminate": CAUTION,
    "no_signs_found": CLEAR,
    "cannot_assess": NEUTRAL,
    "refer": ALARM,
    "retest": CAUTION,
    "pass": CLEAR,
    "incomplete": NEUTRAL,
    "unusable": ALARM,
    "poor": CAUTION,
    "good": CLEAR,
}
