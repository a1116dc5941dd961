"""Named users and their logins. Neither a password nor a token is stored."""

from __future__ import annotations

import hashlib
import secrets
import time
import unicodedata
from functools import cache
from pathlib import Path
from typing import Literal, NamedTuple, get_args

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from hfscope.domain.errors import InputError
from hfscope.server import audit
from hfscope.server.database import transaction

Role = Literal["nurse", "doctor"]

ROLES: tuple[Role, ...] = get_args(Role)
SHORTEST_PASSWORD = 8
LONGEST_NAME = 64
LOGIN_HOURS = 12.0

_hasher = PasswordHasher()


class User(NamedTuple):
    name: str
    role: Role


class Accounts:
    """Every call reads the file, so `hfscope users` takes effect in a running server."""

    def __init__(self, archive: Path, login_hours: float = LOGIN_HOURS) -> None:
        self.archive, self._login_s = archive, login_hours * 3600

    def users(self) -> list[User]:
        with transaction(self.archive) as database:
            return [User(*row) for row in database.execute("SELECT name, role FROM users")]

    def add(self, name: str, role: Role, password: str) -> None:
        name = plain_name(name)
        if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
            raise InputError(f"A user's name has 1 to {LONGEST_NAME} printable characters.")
        row = (name, role, _hashed(password))
        with transaction(self.archive) as database:
            if not database.execute("INSERT OR IGNORE INTO users VALUES (?, ?, ?)", row).rowcount:
                raise InputError(f"There is a user {name} already. Choose another name.")
        audit.log(self.archive, name, "user added")

    def set_password(self, name: str, password: str) -> None:
        query = "UPDATE users SET password_hash = ? WHERE name = ?"
        self._change(name, "password changed", query, _hashed(password))

    def remove(self, name: str) -> None:
        self._change(name, "user removed", "DELETE FROM users WHERE name = ?")

    def revoke(self, name: str) -> None:
        self._change(name, "logins revoked", "UPDATE users SET name = name WHERE name = ?")

    def log_in(self, name: str, password: str) -> tuple[str, User] | None:
        """An unknown name takes as long to refuse as a wrong password."""
        with transaction(self.archive) as database:
            query = "SELECT name, role, password_hash FROM users WHERE name = ?"
            row = database.execute(query, [plain_name(name)]).fetchone()
        try:
            _hasher.verify(row[2] if row else _nobodys_hash(), _password_bytes(password))
        except (VerificationError, InvalidHashError):
            audit.log(self.archive, row[0] if row else "", "login refused")
            return None
        token, user = secrets.token_urlsafe(32), User(*row[:2])
        audit.log(self.archive, user.name, "login")
        with transaction(self.archive) as database:
            database.execute("DELETE FROM logins WHERE expires < ?", [time.time()])
            database.execute(
                "INSERT INTO logins SELECT ?, name, ? FROM users WHERE password_hash = ?",
                (_digest(token), time.time() + self._login_s, row[2]),
            )
        return token, user

    def user_of(self, token: str) -> User | None:
        query = """SELECT users.name, role FROM logins JOIN users USING (name)
                   WHERE token_hash = ? AND expires > ?"""
        with transaction(self.archive) as database:
            row = database.execute(query, (_digest(token), time.time())).fetchone()
        return row and User(*row)

    def log_out(self, token: str) -> None:
        with transaction(self.archive) as database:
            database.execute("DELETE FROM logins WHERE token_hash = ?", [_digest(token)])

    def _change(self, name: str, action: str, query: str, *values: str) -> None:
        """Any change to a user ends that user's logins."""
        name = plain_name(name)
        with transaction(self.archive) as database:
            if not database.execute(query, (*values, name)).rowcount:
                raise InputError(f"There is no user {name}. See: hfscope users list")
            database.execute("DELETE FROM logins WHERE name = ?", [name])
        audit.log(self.archive, name, action)


def plain_name(name: str) -> str:
    """As any keyboard may have typed it."""
    return unicodedata.normalize("NFKC", name.encode(errors="replace").decode()).strip()


def _hashed(password: str) -> str:
    if len(password) < SHORTEST_PASSWORD:
        raise InputError(f"A password needs at least {SHORTEST_PASSWORD} characters.")
    return _hasher.hash(_password_bytes(password))


def _password_bytes(password: str) -> bytes:
    return unicodedata.normalize("NFKC", password).encode(errors="surrogatepass")


@cache
def _nobodys_hash() -> str:
    return _hasher.hash(secrets.token_bytes(32))


def _digest(token: str) -> str:
    return hashlib.sha256(token.encode(errors="replace")).hexdigest()
