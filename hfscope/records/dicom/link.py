"""A connection to a DICOM archive, and a plain account of why there is none."""

from __future__ import annotations

import socket
import ssl
from collections.abc import Iterator
from contextlib import contextmanager

from pydicom import uid
from pydicom.dataset import Dataset
from pynetdicom import AE, evt
from pynetdicom.association import Association
from pynetdicom.pdu import A_ASSOCIATE_RJ

from hfscope.domain.errors import DeviceError, HfscopeError, InputError
from hfscope.domain.text import Text
from hfscope.records.dicom.destination import Destination
from hfscope.records.dicom.objects import SOP_CLASSES

CONNECT_S = 8.0
ANSWER_S = 60.0
VERIFICATION = "1.2.840.10008.1.1"
SYNTAXES = [uid.ExplicitVRLittleEndian, uid.ImplicitVRLittleEndian]
# Success; stored with a value changed, dropped or found odd; and "already here".
STORED = {0x0000, 0xB000, 0xB006, 0xB007, 0x0111}


class RefusedError(HfscopeError):
    """The archive answered, and will not take one object. Others may still go."""


def echo(destination: Destination) -> None:
    """Raises unless the archive answers, and agrees to all three kinds of object."""
    with connected(destination) as link:
        for sop_class in SOP_CLASSES.values():
            _check_accepted(link, sop_class)
        if _accepts(link, VERIFICATION) and link.send_c_echo().get("Status") != 0:
            raise _broken(destination)


def store(link: Association, destination: Destination, dataset: Dataset) -> None:
    if not link.is_established:
        raise _broken(destination)
    _check_accepted(link, dataset.SOPClassUID)
    try:
        status = link.send_c_store(dataset).get("Status")
    except RuntimeError as error:  # the archive hung up since the check above
        raise _broken(destination) from error
    if status is None:
        raise _broken(destination)
    if status not in STORED:
        raise RefusedError(
            Text(
                "The archive refused an object with status {status}. It may be full: ask its "
                "administrator.",
                status=f"0x{status:04X}",
            )
        )


@contextmanager
def connected(destination: Destination) -> Iterator[Association]:
    tls = _tls_context(destination)
    caller = AE(destination.calling_ae)
    caller.connection_timeout = caller.acse_timeout = CONNECT_S
    caller.dimse_timeout = caller.network_timeout = ANSWER_S
    for sop_class in (VERIFICATION, *SOP_CLASSES.values()):
        caller.add_requested_context(sop_class, SYNTAXES)
    # `link.is_rejected` stays false if the archive rejects and hangs up before pynetdicom looks.
    answers: set[type] = set()
    try:
        link = caller.associate(
            destination.host,
            destination.port,
            ae_title=destination.called_ae,
            tls_args=(tls, destination.host) if tls else None,
            evt_handlers=[(evt.EVT_PDU_RECV, lambda event: answers.add(type(event.pdu)))],
        )
    except (OSError, UnicodeError) as error:
        raise _unreachable(destination) from error
    if not link.is_established:
        raise _diagnosis(link, destination, tls, rejected=A_ASSOCIATE_RJ in answers)
    try:
        yield link
    finally:
        link.release()


def _accepts(link: Association, sop_class: str) -> bool:
    return any(context.abstract_syntax == sop_class for context in link.accepted_contexts)


def _check_accepted(link: Association, sop_class: str) -> None:
    if not _accepts(link, sop_class):
        raise RefusedError(
            Text(
                "The archive does not take {kind}. Ask its administrator to allow it.",
                kind=uid.UID(sop_class).name,
            )
        )


def _tls_context(destination: Destination) -> ssl.SSLContext | None:
    """The archive's certificate and name are always checked."""
    if not destination.tls:
        return None
    try:
        context = ssl.create_default_context(cafile=destination.ca_file or None)
    except OSError as error:
        raise InputError(
            Text("{path} holds no certificate. Choose a PEM file.", path=destination.ca_file)
        ) from error
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    if destination.certificate_file:
        try:  # with a password given, OpenSSL does not wait for one on the terminal
            context.load_cert_chain(destination.certificate_file, destination.key_file or None, "")
        except OSError as error:
            raise InputError(
                Text(
                    "{path} and its key cannot be read. Choose matching PEM files without a "
                    "password.",
                    path=destination.certificate_file,
                )
            ) from error
    return context


def _diagnosis(
    link: Association, destination: Destination, tls: ssl.SSLContext | None, *, rejected: bool
) -> HfscopeError:
    """pynetdicom only logs why it could not connect, so the connection is tried once more."""
    address = destination.address
    if rejected:
        return DeviceError(
            Text(
                "{address} rejected the call. Check that its AE title is {called}, and that it "
                "knows {calling}.",
                address=address,
                called=destination.called_ae,
                calling=destination.calling_ae,
            )
        )
    if link.rejected_contexts:
        return DeviceError(
            Text("{address} takes no waveforms or reports. Ask its administrator.", address=address)
        )
    try:
        probe = socket.create_connection((destination.host, destination.port), CONNECT_S)
    except OSError:
        return _unreachable(destination)
    try:
        with probe:
            if tls:
                tls.wrap_socket(probe, server_hostname=destination.host).close()
    except ssl.SSLCertVerificationError as error:
        return DeviceError(
            Text(
                "The certificate of {address} is not trusted ({cause}). Check the host name and "
                "the trusted certificate.",
                address=address,
                cause=error.verify_message.rstrip("."),
            )
        )
    except OSError:
        pass  # the advice below covers a failed handshake too
    return DeviceError(
        Text(
            "{address} answers, but not as a DICOM archive. Check the port, whether it uses TLS, "
            "and whether it asks for this computer's certificate.",
            address=address,
        )
    )


def _unreachable(destination: Destination) -> DeviceError:
    return DeviceError(
        Text(
            "Cannot reach the archive at {address}. Check the address and the network.",
            address=destination.address,
        )
    )


def _broken(destination: Destination) -> DeviceError:
    """Orthanc accepts the call of a computer that it does not know, then hangs up on its store."""
    return DeviceError(
        Text(
            "The connection to {address} broke. If it happens again, ask whether the archive "
            "allows {calling} to store.",
            address=destination.address,
            calling=destination.calling_ae,
        )
    )
