"""The domain's dataclasses to JSON values and back, checked against their annotations.

Field names are therefore stored keys. A field that a file lacks takes its default, and a key
that no field has is kept by `with_unknown`.
"""

from __future__ import annotations

import json
import math
from collections.abc import Iterator
from dataclasses import fields, is_dataclass
from datetime import datetime
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np

# What decoding raises on a damaged or hand-edited file.
MALFORMED = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)

_hints = cache(get_type_hints)


def encode(value: Any, decimals: int | None = None) -> Any:
    if type(value) is float and math.isfinite(value):  # nearly all of a long report
        return value if decimals is None else round(value, decimals)
    if is_dataclass(value):
        value = {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, dict):
        return {key: encode(item, decimals) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [encode(item, decimals) for item in value]
    if isinstance(value, np.generic):
        return encode(value.item(), decimals)
    if isinstance(value, float):
        return None
    if isinstance(value, datetime):
        return value.isoformat()
    return value[:] if isinstance(value, str) else value


def decode(kind: Any, value: Any, **given: Any) -> Any:
    """`value` as the annotation `kind` describes it. Raises one of MALFORMED.

    `given` are fields of a dataclass that do not come from JSON.
    """
    origin, arguments = _parts(kind)
    if origin in (Union, UnionType):
        (present,) = (option for option in arguments if option is not NoneType)
        return None if value is None else decode(present, value)
    if origin is tuple and isinstance(value, list):
        kinds = arguments[:1] * len(value) if arguments[-1] is Ellipsis else arguments
        return tuple(decode(k, item) for k, item in zip(kinds, value, strict=True))
    if origin is dict:
        return {key: decode(arguments[1], item) for key, item in value.items()}
    if isinstance(kind, type) and is_dataclass(kind):
        hints = _hints(kind)
        stored = (key for key in value.keys() & hints.keys() if key not in given)
        return kind(**{key: decode(hints[key], value[key]) for key in stored}, **given)
    if kind is datetime:
        return datetime.fromisoformat(value)
    if kind is float and type(value) in (int, float) and math.isfinite(value):
        return float(value)
    if value in arguments if origin is Literal else kind is not float and type(value) is kind:
        return value
    raise ValueError(f"expected {kind}")


def unknown_keys(stored: Any, known: Any) -> Iterator[str]:
    """The paths, such as `clinical.pulse`, that `stored` has and its re-encoding `known` lacks."""
    if isinstance(stored, list) and isinstance(known, list):
        stored, known = dict(enumerate(stored)), dict(enumerate(known))
    if isinstance(stored, dict) and isinstance(known, dict):
        for key, item in stored.items():
            inside = (f"{key}.{path}" for path in unknown_keys(item, known.get(key)))
            yield from inside if key in known else [str(key)]


def with_unknown(stored: Any, known: Any, fresh: Any) -> Any:
    """`fresh`, with the keys that `stored` has and its re-encoding `known` lacks.

    An item of a list keeps its unknown keys for as long as the rest of it is unchanged.
    """
    if all(isinstance(part, list) for part in (stored, known, fresh)):
        return [with_unknown(stored[known.index(x)], x, x) if x in known else x for x in fresh]
    if all(isinstance(part, dict) for part in (stored, known, fresh)):
        merged = {k: with_unknown(stored.get(k), known.get(k), v) for k, v in fresh.items()}
        return merged | {k: v for k, v in stored.items() if k not in known and k not in fresh}
    return fresh


@cache
def _parts(kind: Any) -> tuple[Any, tuple[Any, ...]]:
    return get_origin(kind), get_args(kind)


def to_bytes(document: Any, indent: int | None = 2) -> bytes:
    # A lone surrogate, which Qt can deliver, becomes its JSON escape.
    text = json.dumps(document, ensure_ascii=False, indent=indent) + "\n"
    return text.encode("utf-8", "backslashreplace")
