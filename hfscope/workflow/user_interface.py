"""What the workflow needs of the program that drives it."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Literal, TypeVar

from hfscope.domain.errors import HfscopeError, RateUnknownError
from hfscope.records.archive.store import Archive
from hfscope.reporting.theme import Tone

Answer = TypeVar("Answer")
Event = Literal["changed", "replaced", "form_outdated", "stopped", "analysed", "archive_changed"]


class UserInterface:
    """As written here, nobody is there to ask: nothing is confirmed, and a failure is raised."""

    def ask(
        self, text: str, *, yes: str, drop: str = "", cancel: str = "", risky: bool = False
    ) -> bool | None:
        """True for `yes`, False for `drop`, which loses something, and None to change nothing.

        A `risky` yes must not be what the Enter key gives.
        """
        return None

    def ask_rate_hz(self, error: RateUnknownError, file_name: str) -> float | None:
        raise error

    def ask_another_place(self, error: HfscopeError) -> Archive | None:
        """Where to save an exam that the archive has refused."""
        raise error

    def complain(self, error: HfscopeError) -> None:
        """A step could not be done."""
        raise error

    def warn(self, error: HfscopeError) -> None:
        """Something failed, and the user need not stop for it."""
        raise error

    def notify(self, text: str, tone: Tone, about: Path | None = None) -> None:
        """News that needs no answer, perhaps about a file or folder that can be opened."""

    def announce(self, event: Event) -> None:
        """Time to draw again. `replaced` means that another exam is open; `changed` follows it."""

    def wait_for(self, text: str, job: Callable[[], Answer]) -> Answer:
        return job()
