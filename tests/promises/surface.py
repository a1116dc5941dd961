"""What a program can rely on, as facts that a later release may add to but not take away.

A fact names its place where order matters, so that a reordering removes one. A fact that begins
with "requires" runs the other way: it may go, but may not be added to something that exists.
"""

import argparse
import csv
import inspect
import io
import json
import re
from contextlib import redirect_stderr, redirect_stdout, suppress
from dataclasses import MISSING, fields, is_dataclass
from types import UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints
from unittest import mock

import hfscope
from hfscope.cli.main import COMMANDS, main

# Keys that follow from the models and the signal, and so are no promise.
_OPEN_ENDED = ("versions", "measurements", "murmur", "left_out", "votes")


def surface(archive, scratch):
    """The facts, by what they are about. `archive` holds the exams that the commands are run on."""
    facts = {**python_facts(), **flag_facts(), **output_facts(archive, scratch)}
    return {subject: list(dict.fromkeys(found)) for subject, found in facts.items()}


def breaches(released, present):
    found = []
    for subject, promised in released.items():
        kept = present.get(subject)
        if kept is None:
            found.append(f"{subject} is gone")
            continue
        lost = (f for f in promised if f not in kept and not f.startswith("requires"))
        found += [f"{subject} no longer holds: {fact}" for fact in lost]
        demanded = (f for f in kept if f not in promised and f.startswith("requires"))
        found += [f"{subject} now {fact}" for fact in demanded]
    return found


def run(*arguments):
    """The exit status and standard output of a command."""
    with redirect_stdout(io.StringIO()) as printed, redirect_stderr(io.StringIO()):
        status = main([str(argument) for argument in arguments])
    return status, printed.getvalue()


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def python_facts():
    return {f"hfscope.{name}": list(_object(getattr(hfscope, name))) for name in hfscope.__all__}


def _object(thing):
    if inspect.isfunction(thing):
        yield from _parameters(thing)
    elif is_dataclass(thing):
        yield from _parameters(thing)
        yield from _fields(thing)
        for name in sorted(set(vars(thing)) - {field.name for field in fields(thing)}):
            if not name.startswith("_"):
                method = callable(member := getattr(thing, name))
                yield f"has {name}{'()' if method else ''}"
                yield from (f"{name}(): {fact}" for fact in (_parameters(member) if method else ()))
    elif inspect.isclass(thing):
        yield from (f"is caught as {base.__name__}" for base in thing.__mro__[1:-2])
        yield from (f"has {name}" for name in vars(thing) if not name.startswith("_"))


def _parameters(function):
    made = {f.name: f.default_factory for f in fields(function)} if is_dataclass(function) else {}
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        yield f"takes {name}"
        if parameter.kind is not parameter.KEYWORD_ONLY:
            yield f"takes {name} in place {place}"
        default = parameter.default
        if default is parameter.empty:
            yield f"requires {name}"
        elif made.get(name, MISSING) is not MISSING or is_dataclass(default):
            yield f"{name} has a default"
        elif function is not hfscope.Methods:  # whose defaults follow what measures best
            yield f"{name} defaults to {default!r}"


def _fields(kind, path=""):
    """The type of each field, and of those inside it unless their class is public by itself."""
    hints = get_type_hints(kind)
    for field in fields(kind):
        yield from _type(hints[field.name], f"{path}.{field.name}")


def _type(kind, path):
    origin, arguments = get_origin(kind), get_args(kind)
    if origin not in (Union, UnionType) or type(None) not in arguments:
        yield f"{path} is never None"
    for option in arguments if origin in (Union, UnionType) else (kind,):
        origin, arguments = get_origin(option), get_args(option)
        if origin is Literal:
            yield from (f"{path} may be {value!r}" for value in arguments)
        elif origin is tuple:
            yield from _type(arguments[0], f"{path}[]")
        elif is_dataclass(option) and option.__name__ not in hfscope.__all__:
            yield from _fields(option, path)
        elif path != ".samples":  # numpy spells its array types differently in each version
            yield f"{path} may be {(origin or option).__name__}"


def flag_facts():
    parsers = {"hfscope": _parser(), **{f"hfscope {name}": _parser(name) for name in COMMANDS}}
    for action in parsers["hfscope evaluate"]._actions:
        for step in action.choices or ():
            parsers[f"hfscope evaluate {step}"] = _parser("evaluate", step)
    for command, parser in list(parsers.items()):
        for action in parser._actions:
            if isinstance(action, argparse._SubParsersAction):
                parsers |= {f"{command} {name}": sub for name, sub in action.choices.items()}
    return {command: list(_flags(parser)) for command, parser in parsers.items()}


def _parser(*command):
    with (
        mock.patch.object(argparse.ArgumentParser, "print_help", autospec=True) as shown,
        suppress(SystemExit),
    ):
        main([*command, "--help"])
    return shown.call_args.args[0]


def _flags(parser):
    positional = [action for action in parser._actions if not action.option_strings]
    for action in parser._actions:
        for name in action.option_strings or [f"argument {positional.index(action)}"]:
            counts = {None: "1", "?": "01", "*": "012", "+": "12", "...": "012", "A...": "12"}
            for count in counts.get(action.nargs, str(action.nargs)):
                yield f"{name} takes {count} values"
            yield from (f"{name} {choice}" for choice in action.choices or ())
            if action.required and action.nargs not in ("*", "..."):
                yield f"requires {name}"


def output_facts(archive, scratch):
    def lines(*arguments):
        return [json.loads(line) for line in run(*arguments, "--json")[1].splitlines()]

    listed = lines("archive", "list", "--archive", archive)
    exams = [entry["path"] for entry in listed]
    printed = {
        "archive list": listed,
        "archive changes": [line for exam in exams for line in lines("archive", "changes", exam)],
        "analyze": lines("analyze", *exams, scratch / "absent.wav", "--csv", scratch / "batch.csv"),
        "send": lines("send", "--status"),
        "doctor": lines("doctor", "--archive", archive, "--port", scratch / "absent", "--no-audio"),
    }
    run("export", "--archive", archive, "--format", "table", "--out", scratch / "export")
    tables = {"analyze --csv": scratch / "batch.csv", "export": next(scratch.glob("export/*.csv"))}
    return {
        **{f"JSON of {command}": sorted(_keys(each)) for command, each in printed.items()},
        **{
            f"table of {command}": [
                f"column {n} is {name}" for n, name in enumerate(table(path)[0])
            ]
            for command, path in tables.items()
        },
    }


def _keys(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield f"has {path}.{key}"
            if key not in _OPEN_ENDED:
                yield from _keys(item, f"{path}.{key}")
    elif isinstance(value, list):
        yield from (fact for item in value for fact in _keys(item, path and f"{path}[]"))
    elif value is not None and not re.search(r"reasons\[\]$", path):
        yield f"{path} is {'number' if type(value) in (int, float) else type(value).__name__}"
