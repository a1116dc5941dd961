import re
from urllib.parse import urlsplit

import numpy as np
import pytest
import soundfile
from scipy.signal import correlate

import hfscope
from hfscope.acquisition.streaming.captured import read_capture
from hfscope.dsp.filters import band_pass, resample
from hfscope.reporting import wording
from hfscope.server.app import PAGES
from hfscope.server.words import page_words
from tests.browser import Phone
from tests.firmware.bedside import continuous, mitdb_100
from tests.firmware.patch_board import Patch
from tests.served import Served

MARKUP = "<img src=x onerror=alert(1)> 测试"


@pytest.fixture
def open_phone(tmp_path):
    phones = []

    def open_phone(url, **options):
        phones.append(Phone(url, tmp_path, **options))
        return phones[-1]

    yield open_phone
    faults = [fault for phone in phones for fault in phone.faults()]
    for phone in phones:
        phone.driver.quit()
    assert faults == []


def likeness(heard, played):
    """Of the best second, since a busy machine may drop a moment of a fake microphone."""
    heard, played = (
        band_pass(resample(s.samples, s.rate_hz, 1000), 1000, 25, 400) for s in (heard, played)
    )
    power = correlate(played**2, np.ones(1000), "valid")
    return max(
        np.max(correlate(played, part, "valid") / np.sqrt(power * (part @ part) + 1e-20))
        for part in heard[: len(heard) // 1000 * 1000].reshape(-1, 1000)
    )


def test_a_sound_recorded_offline_arrives_once_and_a_doctor_signs_it(open_phone, tmp_path, data):
    played = hfscope.read(data / "original" / "a0001.wav").recordings[0].pcg
    soundfile.write(
        tmp_path / "chest.wav", resample(played.samples, played.rate_hz, 48_000), 48_000
    )
    served = Served(tmp_path / "archive")
    try:
        phone = open_phone(served.url, microphone=tmp_path / "chest.wav")
        phone.log_in("nurse")
        phone.wait(lambda: phone.run("return Boolean(navigator.serviceWorker.controller)"))
        assert phone.order("Page.getInstallabilityErrors")["installabilityErrors"] == []
        served.kill()
        phone.driver.refresh()
        phone.tap("#use-microphone")
        phone.tap("#start")
        phone.type("patient.name", MARKUP)
        phone.type("patient.age_years", "74")
        phone.type("clinical.spo2_percent", "88")
        phone.tap('.question:has([name="clinical.orthopnoea"]) [value="yes"]')
        phone.find("#send")
        phone.picture("form")
        phone.driver.refresh()  # as when the phone's battery ran out before Send
        phone.tap(".waiting button")
        phone.tap("#send")
        phone.sees("Do not wait for it")
        phone.picture("offline")
        assert (phone.kept(), served.archive.search()) == (1, [])

        served = Served(tmp_path / "archive", "--port", str(urlsplit(served.url).port))
        phone.run(  # the first confirmation is lost on its way back
            """const real = fetch;
               fetch = (...all) => real(...all).then(() => { fetch = real; throw TypeError(); });
               dispatchEvent(new Event("online"));
               dispatchEvent(new Event("online"));"""
        )
        phone.tap(".arrived.alert button")
        (entry,) = served.archive.search()
        exam = hfscope.read(entry.path)
        report = hfscope.analyze(exam)
        assert (exam.patient.name, exam.clinical.orthopnoea, phone.kept()) == (MARKUP, True, 0)
        assert likeness(exam.recordings[0].pcg, played) > 0.98
        for text in (
            MARKUP,
            report.alerts[0].text,
            report.triage.summary,
            wording.next_step(report),
        ):
            phone.sees(text)
        phone.find("#waveforms svg")
        phone.picture("result")
        assert not phone.run("return document.querySelector('#signing, main img')")

        phone.tap("#log-out")
        phone.log_in("doctor")
        phone.resize(1366, 768)
        phone.tap("#listen")
        phone.wait(lambda: phone.run("return document.querySelector('audio').duration > 10"))
        phone.tap("#pdf")
        assert phone.wait(lambda: list(tmp_path.glob("*.pdf")))[0].read_bytes()[:4] == b"%PDF"
        phone.run("document.querySelector('[name=diagnosis]').value = 'heart_failure'")
        phone.type("note", MARKUP)
        phone.tap("#signing button")
        phone.sees("Signed by doctor")
        phone.tap("details.card summary")
        phone.find("#trend svg")
        phone.run("scrollTo(0, 0)")
        phone.picture("doctor")
        assert hfscope.read(entry.path).reviews[0].note == MARKUP
        assert hfscope.read(entry.path).clinical.diagnosis == "heart_failure"
    finally:
        served.kill()


def test_the_firmwares_frames_give_the_result_of_their_samples(
    open_phone, server, build, data, tmp_path
):
    ecg_mv, beats_s = mitdb_100(data, 6)
    patch = Patch(build, data, ecg_mv, continuous(data / "ephnogram" / "ECGPCG0006.flac", 6, 0.8))
    patch.mcu.run(1.0)
    patch.mcu.run(patch.ads.first_ready_s + 5.5)
    (tmp_path / "sent").write_bytes(sent := bytes(patch.usart.received))
    phone = open_phone(server.url)
    phone.log_in("nurse")
    phone.run("localStorage.language = 'zh_CN'")
    phone.driver.refresh()
    phone.tap("#use-patch")
    phone.find("#live")
    phone.type("patient.patient_id", "PATCH-1")
    early = 777  # in the middle of a frame
    phone.run("radio.play(arguments[0])", list(sent[:early]))
    phone.tap("#start")
    phone.run("radio.play(arguments[0]); scrollTo(0, 0)", list(sent[early:]))
    colours = """const c = document.querySelector('#live'), rgba = c.getContext('2d')
                   .getImageData(0, 0, c.width, c.height).data;
                 return [86, 108].every((red) => rgba.some((v, n) => n % 4 == 0 && v == red))"""
    phone.wait(lambda: phone.run(colours))
    phone.picture("live")
    phone.run("radio.drop()")
    phone.sees("设备已断开")
    phone.type("clinical.spo2_percent", "990")
    phone.tap("#send")
    assert server.archive.search("PATCH-1") == []
    phone.find('[name="clinical.spo2_percent"]').send_keys("\b")
    phone.tap("#send")
    phone.find("#waveforms svg")
    phone.picture("chinese")
    assert not re.search(r"[a-z]{3,} [a-z]{3,}", phone.find("#exam").text)

    (recording,) = hfscope.read(server.archive.search("PATCH-1")[0].path).recordings
    (whole,) = read_capture(tmp_path / "sent").recordings
    for ours, all_of_it in ((recording.ecg, whole.ecg), (recording.pcg, whole.pcg)):
        assert ours.duration_s > 5 and not ours.gaps
        assert np.array_equal(ours.samples, all_of_it.samples[-len(ours.samples) :])
    late_s = whole.ecg.end_s - recording.ecg.end_s
    found_s = np.array(hfscope.analyze(hfscope.Exam((recording,))).recordings[0].r_peaks_s) + late_s
    assert found_s[-5:] == pytest.approx([t for t in beats_s if t < whole.ecg.end_s][-5:], abs=0.01)

    phone.tap("#to-exams")
    phone.find("#search").send_keys("patch")
    phone.wait(lambda: phone.run("return document.querySelectorAll('.entry').length") == 1)
    phone.picture("list")
    phone.tap("#to-record")
    phone.tap("#use-file")
    (tmp_path / "bad.wav").write_text("no sound")
    phone.find("#pcg").send_keys(str(tmp_path / "bad.wav"))
    phone.tap("#send")
    phone.sees("bad.wav 不是")
    assert phone.kept() == 1
    phone.driver.get(f"{server.url}/docs")
    phone.sees("/api/exams")


def test_the_pages_have_each_word_that_they_use_and_keep_each_script_for_offline():
    scripts = {
        p.relative_to(PAGES).as_posix()[:-3]: p.read_text("utf-8") for p in PAGES.rglob("*.js")
    }
    text = " ".join([*scripts.values(), (PAGES / "index.html").read_text("utf-8")])
    used = set(re.findall(r'(?:\bwords\.|data-word=")([a-z_]+)', text)) | {"yes", "no"}
    assert used == set(page_words()["words"])
    assert [n for n in scripts if f'"{n}"' not in scripts["offline"]] in (
        ["docs", "offline"],
        ["offline", "docs"],
    )
    assert "innerHTML" not in text
