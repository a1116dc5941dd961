"""`hfscope serve`: the ward server, for phones and for a doctor's browser."""

from __future__ import annotations

import argparse
import os
import signal
import socket
import ssl
import tempfile
from contextlib import ExitStack, closing

import uvicorn

from hfscope.analysis.methods import Methods
from hfscope.analysis.pipeline import load_choice
from hfscope.domain.errors import DeviceError, InputError
from hfscope.records.archive.store import Archive
from hfscope.server import demo
from hfscope.server.accounts import LOGIN_HOURS, Accounts
from hfscope.server.app import create_app
from hfscope.server.guard import is_loopback
from hfscope.server.ward import Ward
from hfscope.server.workers import Workers
from hfscope.workflow.batch.runner import Options


def add_arguments(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group().add_argument
    where("--archive", metavar="DIR", help="the archive (default: the window's)")
    where("--demo", action="store_true", help="simulated exams, in an archive that is thrown away")
    add = parser.add_argument
    add("--host", default="127.0.0.1", help="any other than loopback needs TLS (127.0.0.1)")
    add("--port", type=int, default=8350, metavar="N", help="0 takes a free one (8350)")
    add("--certificate", metavar="FILE", help="serve HTTPS with this PEM certificate")
    add("--key", metavar="FILE", help="its private key")
    add("--behind-proxy", action="store_true", help="a proxy in front provides TLS")
    add("--login-hours", type=float, default=LOGIN_HOURS, metavar="H", help="of a login (12)")
    add("--model", metavar="NAME|DIR", help="as for analyze")
    jobs = min(os.cpu_count() or 1, 4)
    add("--jobs", type=int, default=jobs, metavar="N", help=f"worker processes ({jobs})")
    add("--scheduler", metavar="ADDRESS", help="analyse on a Dask cluster")


def run(args: argparse.Namespace) -> int:
    _check(args)
    model = load_choice(args.model).folder if args.model else None
    # uvicorn ends its requests and then raises the signal again. The workers must still be closed.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with ExitStack() as held:
        root = args.archive
        if args.demo:
            root = held.enter_context(tempfile.TemporaryDirectory(prefix="hfscope-demo-"))
        archive = Archive(root)
        accounts = Accounts(archive.root, args.login_hours)
        if not (args.demo or accounts.users()):
            print("Nobody can log in yet. Run: hfscope users add NAME --role doctor", flush=True)
        workers = Workers(Options(Methods(), model), args.jobs, args.scheduler)
        ward = Ward(archive, held.enter_context(closing(workers)))
        listener = held.enter_context(_listen(args.host, args.port))
        if args.demo:
            print(f"Log in as nurse or doctor. This run's password: {demo.fill(ward, accounts)}")
        config = uvicorn.Config(
            create_app(ward, accounts, local_only=not (args.certificate or args.behind_proxy)),
            ssl_certfile=args.certificate,
            ssl_keyfile=args.key,
            proxy_headers=args.behind_proxy,
            access_log=False,
            server_header=False,
            log_level="warning",
            ws="none",
        )
        scheme = "https" if args.certificate else "http"
        host = f"[{args.host}]" if ":" in args.host else args.host
        print(f"Serving on {scheme}://{host}:{listener.getsockname()[1]}/", flush=True)
        uvicorn.Server(config).run([listener])
    return 0


def _check(args: argparse.Namespace) -> None:
    if bool(args.certificate) != bool(args.key):
        args.usage_error("--certificate and --key go together")
    if args.jobs < 1 or not args.login_hours > 0 or not 0 <= args.port < 2**16:
        args.usage_error("--jobs and --login-hours must be positive, and --port 0 to 65535")
    if not (is_loopback(args.host) or args.certificate or args.behind_proxy):
        args.usage_error(
            f"{args.host or 'every address'} would send patients' data without TLS. "
            "Give --certificate and --key, or --behind-proxy if a proxy provides it."
        )
    if args.certificate:
        try:
            ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(args.certificate, args.key)
        except OSError as error:
            raise InputError(
                f"{args.certificate} and {args.key} are not a PEM certificate and its key "
                f"({error.strerror})."
            ) from error


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        raise DeviceError(
            f"Cannot listen on {host}, port {port} ({error.strerror}). Choose another."
        ) from error
