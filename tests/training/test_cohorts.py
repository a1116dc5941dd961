import shutil
from dataclasses import replace

import pytest

from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.domain.errors import InputError
from hfscope.domain.patient import Clinical, Patient, Peptide
from hfscope.records.archive.store import Archive
from hfscope.training.cohorts.labels import LabelRule
from hfscope.training.cohorts.layouts import read_cohort


def labels(cohort):
    return sorted({(example.subject, example.positive) for example in cohort.examples})


def test_the_public_cohort_never_holds_the_heart_failure_recordings(data):
    for path in (data, data / "recordings.csv"):
        sources = {example.source for example in read_cohort(path, LabelRule()).examples}
        assert "circor" in sources
        assert not sources & {"ahf", "not-heart"}


def test_the_thesis_folders_join_one_persons_sites(data):
    cohort = read_cohort(data / "ahf", LabelRule())
    patient = [example for example in cohort.examples if example.positive]
    assert (cohort.label, len(cohort.examples)) == ("heart_failure", 12)
    assert {(e.subject, e.site) for e in patient} == {
        ("hf-0", site) for site in ("mitral", "aortic", "pulmonic")
    }


def test_circor_keeps_the_site_with_the_murmur_and_joins_a_childs_two_visits(data, tmp_path):
    shutil.copy(data / "original" / "13918_TV.wav", tmp_path)
    visit = (data / "original" / "13918.txt").read_text()
    (tmp_path / "13918.txt").write_text(visit)
    again = visit.replace("13918", "84000").replace("ID: nan", "ID: 13918")
    (tmp_path / "84000.txt").write_text(
        again.replace("Present", "Absent").replace("ns: TV", "ns: nan")
    )
    cohort = read_cohort(tmp_path, LabelRule())
    assert (cohort.label, labels(cohort)) == ("murmur", [("13918", False), ("13918", True)])
    (heard,) = (example for example in cohort.examples if example.positive)
    assert (heard.site, heard.read().pcg.rate_hz) == ("tricuspid", 4000)


def test_cinc_brings_its_ecg_and_its_subjects_and_no_record_twice(data, tmp_path):
    for folder, rows in (
        ("training-a", "a0001,1\n"),
        ("training-b", "b1,-1\nb2,-1\n"),
        ("validation", "b1,-1"),
    ):
        (tmp_path / folder).mkdir()
        (tmp_path / folder / "REFERENCE.csv").write_text(rows)
    for file in (data / "original").glob("a0001.*"):
        shutil.copy(file, tmp_path / "training-a")
    appendix = "Challenge record name,Database,Subject ID\nb1,training-b,7\nb2,training-b,7\n"
    (tmp_path / "Online_Appendix_training_set.csv").write_text(appendix)
    cohort = read_cohort(tmp_path, LabelRule())
    assert (len(cohort.examples), labels(cohort)) == (3, [("a-a0001", True), ("b-7", False)])
    assert cohort.examples[0].read(with_ecg=True).ecg is not None


def test_wuhan_is_labelled_by_an_lvef_of_40_percent_or_less(tmp_path):
    fold = tmp_path / "HFrEF_5_folds" / "fold_1"
    fold.mkdir(parents=True)
    for name in ("7_APEX_PCG", "7_APEX_ECG", "7_RUSB_PCG", "8_APEX_PCG"):
        (fold / f"{name}.wav").touch()
    (fold.parent / "fold_1_label.csv").write_text("7_APEX,0.4\n8_APEX,0.41\n")
    cohort = read_cohort(tmp_path, LabelRule())
    assert (cohort.taught_by, labels(cohort)) == ("lvef", [("7", True), ("8", False)])
    assert [(e.site, bool(e.ecg)) for e in cohort.examples[:2]] == [
        ("mitral", True),
        ("aortic", False),
    ]


@pytest.mark.parametrize(
    ("by", "expected"),
    [
        (None, [("1", True)]),
        ("lvef", [("1", False), ("2", True)]),
        ("bnp", [("2", False), ("3", True)]),
    ],
)
def test_an_archive_is_labelled_by_the_chosen_rule_and_blank_is_no_label(tmp_path, by, expected):
    forms = [
        Clinical(Peptide("BNP", 250), lvef_percent=55, diagnosis="heart_failure"),
        Clinical(Peptide("BNP", 5, bound="<"), lvef_percent=40),
        Clinical(Peptide("NT-proBNP", 35000, bound=">")),
    ]
    for number, form in enumerate(forms, 1):
        exam = synthetic_exam("normal", 1, seed=number)
        Archive(tmp_path).save(
            replace(exam, patient=Patient(patient_id=str(number)), clinical=form)
        )
    assert labels(read_cohort(tmp_path, LabelRule(by))) == expected


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("pcg,subject,label\na.wav,P1,heart_failure\nb.wav,p2,healthy\nc.wav,p3,\n", "utf-8"),
        (
            "Ward\r\nPCG;Patient ID;LVEF\r\na.wav;p1;0,35\r\n;;\r\nb.wav;P2 ;60%\r\nTotal;;160",
            "utf-16",
        ),
        (
            "pcg\tsubject\tNT-proBNP\na.wav\tp1\t>35000\nb.wav\tp2\t<5\nc.wav\tp3\t400\n",
            "utf-8-sig",
        ),
    ],
)
def test_a_manifest_is_read_however_it_was_saved(tmp_path, content, encoding):
    (tmp_path / "list.csv").write_bytes(content.encode(encoding))
    cohort = read_cohort(tmp_path / "list.csv", LabelRule())
    assert (cohort.label, labels(cohort)) == ("heart_failure", [("p1", True), ("p2", False)])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("pcg,label\na.wav,abnormal\n", "subject"),
        ("pcg,subject,label\na.wav,1,normal\nb.wav,,abnormal\n", "Line 3 .* no subject"),
        ("pcg,subject,label,site\na.wav,1,normal,mitrla\n", "Line 2 .*mitrla"),
        ("pcg,subject,label,age\na.wav,1,normal,old\n", "Line 2 .*old"),
        ("pcg,subject,label\na.wav,1,maybe\n", "Line 2 .*maybe"),
        ("pcg,subject,label\na.wav,1,1\nb.wav,2,0\n", "--label"),
        ("pcg,subject,label\na.wav,1,murmur\nb.wav,2,hf\n", "mixes .* heart_failure and murmur"),
    ],
)
def test_a_manifest_that_leaves_doubt_is_refused_with_the_cause(tmp_path, content, said):
    (tmp_path / "list.csv").write_text(content)
    with pytest.raises(InputError, match=said):
        read_cohort(tmp_path / "list.csv", LabelRule())


def test_a_label_cannot_be_renamed_into_something_it_is_not(data):
    with pytest.raises(InputError, match="stand for abnormal_heart_sound"):
        read_cohort(data, LabelRule(label="heart_failure"))


def test_headings_may_carry_their_unit(tmp_path):
    (tmp_path / "list.csv").write_text("pcg,subject,Age (years),BNP (pg/mL)\na.wav,1,70,900\n")
    (example,) = read_cohort(tmp_path / "list.csv", LabelRule()).examples
    assert (example.age_years, example.positive) == (70, True)
