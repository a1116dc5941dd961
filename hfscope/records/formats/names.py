"""What the names of channels, columns and sites mean, as files in the field spell them."""

from __future__ import annotations

import re
from functools import lru_cache
from pathlib import Path

from hfscope.domain.exam import Role
from hfscope.domain.patient import Sex
from hfscope.domain.sites import SITE_FACTS, Site
from hfscope.records.formats.tables.text import plain

_SEXES: dict[Sex, set[str]] = {
    "female": {"female", "f", "woman", "女", "女性"},
    "male": {"male", "m", "man", "男", "男性"},
    "other": {"other", "其他"},
}
_LEAD = r"(ml|d|lead ?)?(i{1,3}|av[rlf]|m?v ?[1-6]|mcl ?[1-6]?|cm ?[25])"
_ELECTRODES = {"ll ra": "ii", "la ra": "i", "ll la": "iii"}
_DERIVED = re.compile(
    r"\b(bpm|hr|rate|rr|peaks?|beats?|label|class|status|flag|quality|spo|gain|battery|id|ibi|intervals?|nn)\b"
    r"|\bleads? off\b|心率"
)
_ROLES: dict[Role, str] = {
    "ecg": rf"\b(ecg|ekg|electrocardio\w*|ad ?8232)\b|心电|^{_LEAD}( [mμu]?v)?$|^lead [1-3]\b",
    "pcg": r"\b(pcg|phono\w*|heart ?sounds?|sound|stethoscope)\b|心音",
    "infrared": r"\b(ir|infra ?red)\b|红外",
    "red": r"\bred\b|红光",
}


def words(name: str) -> str:
    """`rawECG_1 (mV)` as `raw ecg 1 mv`."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[a-zμ]+|\d+|[^\W\da-zμ_]+", plain(spaced)))


def role_of(name: str) -> Role | None:
    spelled = words(name)
    return next((role for role, pattern in _ROLES.items() if re.search(pattern, spelled)), None)


@lru_cache(maxsize=64)  # asked for each line of a table that carries a label
def is_derived(name: str) -> bool:
    """A heart rate, a label or the like, which a logger writes beside the signal."""
    return bool(_DERIVED.search(words(name)))


def site_of(name: str) -> Site | None:
    spelled = re.sub(r"\b(pcg|area|valve|site)\b", "", words(name)).strip()
    named = (s for s, facts in SITE_FACTS.items() if spelled in (words(s), *facts.spellings))
    return next(named, None)


def sex_of(name: str) -> Sex | None:
    return next((sex for sex, spellings in _SEXES.items() if plain(name) in spellings), None)


def lead_of(name: str) -> str | None:
    """`II` of `MLII`, `MDC_ECG_LEAD_II` or `LL-RA`."""
    spelled = words(name)
    for electrodes, lead in _ELECTRODES.items():
        spelled = spelled.replace(electrodes, lead)
    found = re.search(r"\b(?:ml|d|lead)?(i{1,3}|av[rlf]|v ?[1-9])\b", spelled)
    return found[1].replace(" ", "").upper().replace("AV", "aV") if found else None


def stem_of(path: Path, role: Role) -> str | None:
    """`a0001` of `a0001_ecg.flac`. Nothing in a sound file says that it is an ECG."""
    stem = path.stem.lower()
    return stem[:-4] if stem.endswith((f"_{role}", f"-{role}")) else None
