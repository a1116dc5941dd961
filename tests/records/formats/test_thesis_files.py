"""Files written here by hand, as the thesis describes them (Qiu 2024, 2.5.2)."""

import csv
import io
from datetime import datetime

import numpy as np
import pytest
import soundfile

from hfscope.domain.errors import InputError, RateUnknownError
from hfscope.domain.patient import Clinical, Patient, Peptide
from hfscope.domain.profile import ETZ1_GLOVE, GENERIC
from hfscope.records.reading import read

ECG = [1000 + i * 7 % 900 for i in range(1000)]
NAMES = [f"2024-03-1567男{suffix}" for suffix in ("心电数据.csv", "心音数据.wav", "病理数据.csv")]
ECG_HEADINGS = "采集时间,采集时长,心电模拟值,姓名,性别,年龄,心音数据保存位置,病理数据保存位置"
FORM_HEADINGS = (
    "采集时间,采集时长,姓名,性别,年龄,BNP 指数,过往病史,入院原因,心电数据保存位置,心音数据保存位置"
)


def write_files(
    folder,
    layout="column",
    encoding="utf-8",
    delimiter=",",
    time="2024-03-15 10:20:00",
    duration="5s",
):
    ecg_at, sound_at, form_at = (f"D:\\旧电脑\\{name}" for name in NAMES)

    def row(value):
        return [time, duration, value, "测试", "男", "67", sound_at, form_at]

    rows = {
        "column": [row(ECG[0]), *(["", "", value] for value in ECG[1:])],
        "repeated": [row(value) for value in ECG],
        "list": [row(str(ECG))],
        "form first": [row(""), *(["", "", value] for value in ECG)],
        "elapsed": [[time, i / 200, *row(value)[2:]] for i, value in enumerate(ECG)],
        "tuple": [row(str(tuple(ECG)))],
        "numpy": [row(f"[{', '.join(f'np.int64({value})' for value in ECG)}]")],
        "serial lines": [row(str([b"%d\r\n" % value for value in ECG]))],
        "along the row": [[time, duration, *ECG, *row("")[3:]]],
        "cut by Excel": [row(" ".join(map(str, ECG * 8))[:32_767])],
    }[layout]
    form = [
        time,
        duration,
        "测试",
        "男",
        "67岁",
        ">5000",
        "心梗,\n高血压",
        "救护车",
        ecg_at,
        sound_at,
    ]
    for name, headings, body in ((NAMES[0], ECG_HEADINGS, rows), (NAMES[2], FORM_HEADINGS, [form])):
        content = io.StringIO()
        csv.writer(content, delimiter=delimiter).writerows([headings.split(","), *body])
        (folder / name).write_bytes(content.getvalue().encode(encoding))
    soundfile.write(folder / NAMES[1], np.zeros(5 * 22050), 22050)


@pytest.mark.parametrize(
    "how",
    [
        {},
        *({"layout": name} for name in ("form first", "elapsed", "tuple", "numpy", "serial lines")),
        {"layout": "repeated", "encoding": "gbk", "time": "2024/3/15 10:20", "duration": "5"},
        {
            "layout": "list",
            "encoding": "utf-8-sig",
            "time": "15.03.2024 10:20",
            "duration": "0:00:05",
        },
        {"encoding": "utf-16", "delimiter": "\t", "time": "45366.430556", "duration": "5秒"},
        {"delimiter": ";", "time": "2024年3月15日 上午10:20"},
    ],
)
def test_any_of_the_three_files_opens_the_exam_after_a_move_or_excel(tmp_path, how):
    write_files(tmp_path, **how)
    for name in [*NAMES, ""]:
        exam = read(tmp_path / name)
        (recording,) = exam.recordings
        assert (recording.ecg.samples.tolist(), recording.ecg.rate_hz) == (ECG, 200)
        assert (recording.pcg.duration_s, recording.site, recording.profile) == (
            5,
            "mitral",
            ETZ1_GLOVE,
        )
        assert exam.patient == Patient("测试", "", "male", 67)
        assert exam.clinical == Clinical(
            Peptide("BNP", 5000, bound=">"), None, "心梗,\n高血压", "救护车"
        )
        assert exam.started_at == datetime(2024, 3, 15, 10, 20).astimezone()


def test_a_missing_sound_is_named_unless_only_the_ecg_is_asked_for(tmp_path):
    write_files(tmp_path)
    (tmp_path / NAMES[1]).unlink()
    with pytest.raises(InputError, match=f"{NAMES[1]}, which is missing"):
        read(tmp_path / NAMES[0])
    assert read(None, ecg=tmp_path / NAMES[0]).recordings[0].ecg.rate_hz == 200


def test_the_wav_without_its_tables_is_any_sound_file(tmp_path):
    soundfile.write(tmp_path / NAMES[1], np.zeros(100), 22050)
    (recording,) = read(tmp_path / NAMES[1]).recordings
    assert (recording.site, recording.profile) == (None, GENERIC)


def test_without_a_duration_no_rate_is_assumed(tmp_path):
    write_files(tmp_path, duration="")
    with pytest.raises(RateUnknownError):
        read(tmp_path / NAMES[0])
    assert read(tmp_path / NAMES[0], ecg_rate_hz=500).recordings[0].ecg.duration_s == 2


def test_two_patients_whose_file_names_collide_are_never_mixed(tmp_path):
    write_files(tmp_path)
    for path in [tmp_path / name for name in NAMES]:
        second = path.with_stem(f"{path.stem} (2)")
        second.write_bytes(path.read_bytes().replace("测试".encode(), "另一位".encode()))
    soundfile.write(tmp_path / NAMES[1].replace(".", " (2)."), np.zeros(10), 22050)
    table = tmp_path / NAMES[0].replace(".", " (2).")
    exam = read(table)
    assert (exam.patient.name, len(exam.recordings[0].pcg.samples)) == ("另一位", 10)
    second.unlink()
    with pytest.raises(InputError, match="different patients"):
        read(table)


def test_a_rate_given_for_other_files_does_not_override_the_duration(tmp_path):
    write_files(tmp_path)
    with pytest.raises(InputError, match="gives 200 Hz, but 500 Hz"):
        read(tmp_path, ecg_rate_hz=500)


def test_a_date_that_could_be_two_days_is_left_unknown(tmp_path):
    write_files(tmp_path, time="01/02/2024 10:20")
    assert read(tmp_path).started_at is None


@pytest.mark.parametrize("name", NAMES)
def test_samples_that_run_along_a_row_are_named_as_the_cause(tmp_path, name):
    write_files(tmp_path, "along the row")
    with pytest.raises(InputError, match=f"{NAMES[0]} runs along a row"):
        read(tmp_path / name, ecg_rate_hz=200)


def test_a_table_that_ends_in_mid_row_is_not_spread_over_the_duration(tmp_path):
    write_files(tmp_path, "repeated")
    path = tmp_path / NAMES[0]
    path.write_bytes(content := path.read_bytes().rstrip())
    assert read(path).recordings[0].ecg.rate_hz == 200
    path.write_bytes(content[: content.index(b",5s,", len(content) // 2) + 6])
    with pytest.raises(InputError, match="cut short"):
        read(path)


def test_a_list_that_excel_cut_short_is_refused(tmp_path):
    write_files(tmp_path, layout="list")
    path = tmp_path / NAMES[0]
    path.write_bytes(path.read_bytes().replace(b"]", b""))
    with pytest.raises(InputError, match="cut short"):
        read(path)


def test_a_list_that_excel_cut_at_its_cell_limit_is_refused(tmp_path):
    write_files(tmp_path, "cut by Excel", duration="40")
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path / NAMES[0])
