"""Debian's Orthanc as a private DICOM archive, on loopback only."""

import base64
import io
import json
import os
import shutil
import socket
import subprocess
import urllib.request
from functools import partial
from pathlib import Path

import pydicom
import pytest

from hfscope.records.dicom.destination import Destination
from tests.rig import wait_for

LOOPBACK = "127.0.0.1"
LOGIN = ("doctor", "only-for-this-test")

# Orthanc 1.10 has no setting for the address that it listens on, so its bind() is narrowed.
LOOPBACK_ONLY_C = """
#include <netinet/in.h>
#include <sys/syscall.h>
#include <unistd.h>

int bind(int fd, const struct sockaddr *address, socklen_t size) {
    if (address->sa_family == AF_INET6) return -1;
    if (address->sa_family != AF_INET) return syscall(SYS_bind, fd, address, size);
    struct sockaddr_in narrowed = *(const struct sockaddr_in *)address;
    narrowed.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
    return syscall(SYS_bind, fd, &narrowed, sizeof narrowed);
}
"""


def program(name):
    """A developer's machine may lack it. The CI must not."""
    path = shutil.which(name, path=os.pathsep.join([os.environ["PATH"], "/usr/sbin"]))
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {name}")
    return path


def free_ports(count):
    probes = [socket.create_server((LOOPBACK, 0)) for _ in range(count)]
    ports = [probe.getsockname()[1] for probe in probes]
    for probe in probes:
        probe.close()
    return ports


def certificate(folder, name, address=LOOPBACK):
    """A self-signed certificate and its key."""
    files = str(folder / f"{name}.crt"), str(folder / f"{name}.key")
    command = f"req -x509 -nodes -days 2 -newkey rsa:2048 -subj /CN={name} -addext".split()
    command += [f"subjectAltName=IP:{address}", "-out", files[0], "-keyout", files[1]]
    subprocess.run([program("openssl"), *command], check=True, capture_output=True)
    return files


class Orthanc:
    def __init__(self, folder, **settings):
        self._folder = Path(folder)
        self.port, self.http_port = free_ports(2)
        self._process = None
        (self._folder / "orthanc.json").write_text(
            json.dumps(
                {
                    "StorageDirectory": str(self._folder / "storage"),
                    "IndexDirectory": str(self._folder / "storage"),
                    "SyncStorageArea": False,
                    "DicomAet": "ORTHANC",
                    "DicomPort": self.port,
                    "DicomCheckCalledAet": True,
                    "DefaultEncoding": "Utf8",
                    "HttpPort": self.http_port,
                    "HttpThreadsCount": 2,
                    "AuthenticationEnabled": True,
                    "RegisteredUsers": dict([LOGIN]),
                    **settings,
                }
            )
        )
        self._shim = self._folder / "loopback.so"
        compiling = [program("cc"), "-shared", "-fPIC", "-x", "c", "-", "-o", self._shim]
        subprocess.run(compiling, input=LOOPBACK_ONLY_C, text=True, check=True)

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()

    @property
    def destination(self):
        return Destination(LOOPBACK, self.port)

    def start(self):
        log = self._folder / "log"
        with log.open("w") as output:
            self._process = subprocess.Popen(
                [program("Orthanc"), self._folder / "orthanc.json"],
                env={**os.environ, "LD_PRELOAD": str(self._shim)},
                stdout=output,
                stderr=output,
            )
        try:
            wait_for(lambda: "has started" in log.read_text() or self._process.poll() is not None)
            assert self._process.poll() is None, log.read_text()
            for port in (self.port, self.http_port):
                assert wait_for(partial(_hosts_listening_on, port)) == {"0100007F"}
        except BaseException:
            self.kill()
            raise

    def kill(self):
        self._process.kill()
        self._process.wait()

    def get(self, path, login=LOGIN, method="GET"):
        request = urllib.request.Request(f"http://{LOOPBACK}:{self.http_port}{path}", method=method)
        if login:
            secret = base64.b64encode(":".join(login).encode()).decode()
            request.add_header("Authorization", f"Basic {secret}")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(request, timeout=60) as answer:
            return answer.read()

    def list(self, level):
        return json.loads(self.get(f"/{level}?expand"))

    def fetched(self):
        """Every stored object, read back."""
        files = (self.get(f"/instances/{each['ID']}/file") for each in self.list("instances"))
        return [pydicom.dcmread(io.BytesIO(file)) for file in files]

    def empty(self):
        for patient in self.list("patients"):
            self.get(f"/patients/{patient['ID']}", method="DELETE")


def _hosts_listening_on(port):
    """While other sockets come and go, one reading of these tables can miss a row."""
    tables = [path for path in map(Path, ("/proc/net/tcp", "/proc/net/tcp6")) if path.exists()]
    rows = [row.split() for table in tables for row in table.read_text().splitlines()[1:]]
    listeners = [row[1].split(":") for row in rows if row[3] == "0A"]
    return {host for host, number in listeners if int(number, 16) == port}
