"""A real `hfscope serve` on loopback, with a nurse and a doctor."""

import os
import re
import signal
import subprocess
import sys
from contextlib import suppress

import httpx

from hfscope.records.archive.store import Archive
from hfscope.server.accounts import ROLES, Accounts

PASSWORD = "only for the tests"


class Served:
    def __init__(self, root, *flags, verify=True):
        self.archive, self.accounts = Archive(root), Accounts(root)
        for role in () if self.accounts.users() else ROLES:
            self.accounts.add(role, role, PASSWORD)
        command = [sys.executable, "-m", "hfscope", "serve", "--archive", root, "--port", "0"]
        self.log = root.with_name(f"{root.name}.log")
        with self.log.open("a") as log:
            self.process = subprocess.Popen(
                [*command, "--jobs", "1", *flags],
                stdout=subprocess.PIPE,
                stderr=log,
                text=True,
                start_new_session=True,
            )
        said = re.match(r"Serving on (\S+)/", self.process.stdout.readline())
        assert said, self.log.read_text()
        self.url, self._verify, self._clients = said[1], verify, {}

    def client(self, role=None):
        if role not in self._clients:
            client = httpx.Client(
                base_url=self.url, timeout=120, trust_env=False, verify=self._verify
            )
            if role:
                client.headers["Authorization"] = f"Bearer {self.token(role)}"
            self._clients[role] = client
        return self._clients[role]

    def token(self, name):
        answer = self.client().post("/api/login", json={"name": name, "password": PASSWORD})
        return answer.json()["token"]

    def kill(self):
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()
        for client in self._clients.values():
            client.close()
