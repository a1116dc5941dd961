"""`hfscope users`: who may log in to the ward server, and what they did there."""

from __future__ import annotations

import argparse
import csv
import getpass
import sys

from hfscope.domain.errors import InputError
from hfscope.records.archive.store import Archive
from hfscope.server import audit
from hfscope.server.accounts import ROLES, Accounts

ACTIONS = {
    "add": "add a user",
    "password": "set a new password, and end the user's logins",
    "revoke": "end the user's logins, as when a phone is lost",
    "remove": "remove a user; the notes that they signed stay",
    "list": "list the users",
    "audit": "print the audit log as CSV",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(dest="action", required=True)
    for action, job in ACTIONS.items():
        add = actions.add_parser(action, help=job, description=job).add_argument
        add("--archive", metavar="DIR", help="the archive (default: the window's)")
        if action not in ("list", "audit"):
            add("name", metavar="NAME")
        if action == "add":
            add("--role", choices=ROLES, required=True, help="a doctor also signs")
        if action in ("add", "password"):
            add("--password-stdin", action="store_true", help="read one line, instead of asking")


def run(args: argparse.Namespace) -> int:
    accounts = Accounts(Archive(args.archive).root)
    if args.action == "add":
        accounts.add(args.name, args.role, _password(args))
    elif args.action == "password":
        accounts.set_password(args.name, _password(args))
    elif args.action == "revoke":
        accounts.revoke(args.name)
    elif args.action == "remove":
        accounts.remove(args.name)
    elif args.action == "list":
        for user in accounts.users():
            print(f"{user.role:<7} {user.name}")
    else:
        rows = [audit.Event._fields, *audit.events(accounts.archive)]
        csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    return 0


def _password(args: argparse.Namespace) -> str:
    if args.password_stdin:
        return sys.stdin.readline().removeprefix("\ufeff").rstrip("\r\n")
    if not sys.stdin.isatty():
        raise InputError("There is no terminal to ask for the password. Give --password-stdin.")
    password = getpass.getpass("Password: ")
    if password != getpass.getpass("Again: "):
        raise InputError("The two passwords differ. Nothing was changed.")
    return password
