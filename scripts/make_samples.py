"""Write the simulated exams in data_samples/: python scripts/make_samples.py"""

import shutil
import uuid
from dataclasses import replace
from datetime import UTC, datetime

from hfscope.acquisition.simulator.heart_model import KINDS
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.domain.patient import Newborn, Patient
from hfscope.domain.resources import SAMPLES_DIR
from hfscope.records.archive.exam_folder import write_exam

SECONDS = 10


def main() -> None:
    exams = {kind: synthetic_exam(kind, SECONDS) for kind in KINDS}
    exams["newborn-murmur"] = replace(
        synthetic_exam("murmur", SECONDS, mode="newborn"),
        newborn=Newborn(age_hours=30, gestation_weeks=39, weight_g=3300),
    )
    for name, exam in exams.items():
        sample = replace(
            exam,
            patient=Patient(f"Simulated {name}", f"SIM-{name}"),
            started_at=datetime(2026, 1, 1, 9, tzinfo=UTC),
            exam_id=uuid.uuid5(uuid.NAMESPACE_OID, name).hex,
        )
        shutil.rmtree(SAMPLES_DIR / name, ignore_errors=True)
        write_exam(SAMPLES_DIR / name, sample)


if __name__ == "__main__":
    main()
