import json

import pytest

from hfscope.domain.resources import SAMPLES_DIR
from tests.served import Served


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    served = Served(tmp_path_factory.mktemp("ward") / "archive")
    yield served
    served.kill()


@pytest.fixture
def sound():
    return next((SAMPLES_DIR / "normal").glob("*.wav"))


@pytest.fixture
def send(server, sound):
    """Sends the sample's heart sound as the nurse, unless told otherwise."""

    def send(form=None, files=None, to=server, **fields):
        files = files or {"pcg": (sound.name, sound.read_bytes())}
        fields["form"] = json.dumps(form or {})
        return to.client("nurse").post("/api/exams", files=files, data=fields)

    return send
