import json
import shutil
from collections import defaultdict
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

import hfscope
from hfscope.acquisition.simulator.synthetic import synthetic_exam
from hfscope.analysis.classifiers.classifier import classify, load_classifier
from hfscope.analysis.methods import Methods
from hfscope.analysis.model_folder import find_model
from hfscope.analysis.readings import read_recording
from hfscope.domain.errors import ModelError
from hfscope.domain.exam import Recording
from hfscope.domain.signal import Signal, Span
from hfscope.dsp.equaliser import equalise
from hfscope.dsp.filters import resample
from hfscope.training.cohorts.public import public_examples
from hfscope.training.scoring import auc

MODELS = ["densehf-net", "murmur-net"]


def hear(pcg, site=None):
    return read_recording(Recording(pcg, site=site)).classifier_input()


def probability(pcg, model):
    return classify([hear(pcg)], model)[0].probability


@pytest.fixture(scope="module")
def children(data):
    return [example for example in public_examples(data, ["circor"]) if example.fold == 0]


@pytest.fixture(scope="module")
def loud(children):
    return next(e for e in children if e.positive and e.columns["murmur_grade"] == "III/VI").read()


@pytest.fixture(scope="module")
def quiet(children):
    return next(e for e in children if e.columns["murmur"] == "absent").read()


@pytest.mark.parametrize(
    ("model", "source", "floor"),
    [
        ("densehf-net", "cinc2016-a", 0.8),
        ("densehf-net", "bmd", 0.9),
        ("murmur-net", "circor", 0.9),
        ("newborn-cnn", "circor", 0.85),
    ],
)
def test_shipped_models_hold_their_floor_on_unheard_people(data, model, source, floor):
    examples = [e for e in public_examples(data, [source]) if e.fold == 0]
    examples = examples[:: 1 + len(examples) // 130]
    scores = [probability(example.read().pcg.cut(0, 12), model) for example in examples]
    scores = [0.5 if score is None else score for score in scores]
    assert auc([example.positive for example in examples], scores) >= floor


@pytest.mark.parametrize("model", MODELS)
def test_rate_gain_polarity_and_stethoscope_hardly_change_the_finding(data, model):
    pcg = hfscope.read(data / "cinc2016" / "a0002.flac").recordings[0].pcg.cut(0, 12)
    expected = probability(pcg, model)
    faint = Signal(resample(pcg.samples, 2000, 44100) * -1e-3, 44100)
    assert probability(faint, model) == pytest.approx(expected, abs=0.01)
    brighter = Signal(equalise(pcg.samples, 2000, ((100, 0), (800, 15))), 2000)
    assert probability(brighter, model) == pytest.approx(expected, abs=0.05)


@pytest.mark.parametrize("model", MODELS)
def test_a_murmur_at_one_site_of_three_is_found_there(loud, quiet, model):
    sites = [hear(quiet.pcg, "mitral"), hear(loud.pcg, "aortic"), hear(quiet.pcg, "pulmonic")]
    finding, votes = classify(sites, model)
    assert finding.positive
    assert [np.mean([vote.positive for vote in cast]) > 0.5 for cast in votes] == [
        False,
        True,
        False,
    ]
    if model == "murmur-net":
        assert finding.murmur.loudest_site == "aortic"


@pytest.mark.parametrize(("grade", "loudness"), [("I/VI", "soft"), ("III/VI", "loud")])
def test_most_murmurs_get_their_loudness(children, grade, loudness):
    visits = defaultdict(list)  # a grade is that of a visit's loudest site
    for example in children:
        if example.positive and example.columns["murmur_grade"] == grade:
            visits[example.visit].append(hear(example.read().pcg, example.site))
    murmurs = [classify(sites, "murmur-net")[0].murmur for sites in visits.values()]
    assert np.mean([murmur.loudness == loudness for murmur in murmurs if murmur]) >= 0.75


@pytest.mark.parametrize("fault", [{"usable": False}, {"left_out": (Span(2, 99, "crying"),)}])
def test_a_site_that_was_not_heard_is_left_out_and_the_finding_says_so(loud, quiet, fault):
    sites = [hear(quiet.pcg, "mitral"), replace(hear(loud.pcg, "aortic"), **fault)]
    finding, votes = classify(sites, "densehf-net")
    assert finding.probability == classify(sites[:1], "densehf-net")[0].probability
    assert votes[1] == ()
    assert "Not every site" in finding.reasons[0]


def test_a_recording_that_is_all_crying_is_withheld_not_negative(loud):
    crying = replace(hear(loud.pcg), left_out=(Span(0, 99, "crying"),))
    for heard in ([crying], []):
        finding, _ = classify(heard, "murmur-net")
        assert (finding.probability, finding.positive) == (None, None)
        assert finding.reasons


@pytest.mark.parametrize("model", MODELS)
def test_a_murmur_is_still_found_when_s1_and_s2_are_mistaken_for_each_other(children, model):
    other = {"S1": "S2", "S2": "S1"}
    right = [hear(e.read().pcg.cut(0, 8)) for e in children if e.positive][::6]
    wrong = [
        replace(heard, sounds=tuple(replace(s, sound=other[s.sound]) for s in heard.sounds))
        for heard in right
    ]
    found = [[bool(classify([h], model)[0].positive) for h in part] for part in (right, wrong)]
    assert sum(found[0]) >= 8
    assert all(np.greater_equal(found[1], found[0]))


def test_sound_in_which_no_whole_cycle_is_marked_is_withheld_not_negative(quiet):
    heard = hear(quiet.pcg)
    finding, _ = classify([replace(heard, sounds=heard.sounds[::2])], "densehf-net")
    assert (finding.probability, finding.positive) == (None, None)
    assert "Record again" in finding.reasons[0]


@pytest.mark.parametrize("segmenter", ["envelope", "ecg-timing"])
def test_the_choice_of_segmenter_changes_the_marks_and_not_the_finding(loud, segmenter):
    usual, other = (read_recording(loud, m) for m in (Methods(), Methods(segmenter=segmenter)))
    assert other.sound.sounds != usual.sound.sounds
    assert classify([other.classifier_input()], "densehf-net") == classify(
        [usual.classifier_input()], "densehf-net"
    )


def edit_card(**changes):
    def edit(folder):
        card = json.loads((folder / "card.json").read_text(encoding="utf-8"))
        (folder / "card.json").write_text(json.dumps(card | changes), encoding="utf-8")

    return edit


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda folder: (folder / "model.onnx").unlink(), "model.onnx"),
        (lambda folder: (folder / "model.onnx").write_bytes(b"cut short"), "model.onnx"),
        (lambda folder: (folder / "card.json").write_text("{"), "card.json"),
        (lambda folder: (folder / "card.json").write_text("[]"), "card.json"),
        (edit_card(threshold=None), "card.json"),
        (edit_card(threshold=7), "card.json"),
        (edit_card(settings={}), "card.json"),
        (edit_card(input={"frontend": "unheard-of"}), "card.json"),
        (edit_card(input={"frontend": "mfcc-image"}), "damaged"),
        (edit_card(format=2), "newer hfscope"),
        (edit_card(label="r_peaks"), "no finding"),
    ],
)
def test_a_damaged_model_folder_gets_a_clear_error(tmp_path, damage, said):
    folder = shutil.copytree(find_model("densehf-net"), tmp_path / "model")
    damage(folder)
    pcg = synthetic_exam(seconds=5).recordings[0].pcg
    with pytest.raises(ModelError, match=said):
        classify([hear(pcg)], folder)


def test_a_folder_in_the_working_directory_cannot_pose_as_a_shipped_model(tmp_path, monkeypatch):
    (tmp_path / "densehf-net").mkdir()
    monkeypatch.chdir(tmp_path)
    assert load_classifier("densehf-net").label == "abnormal_heart_sound"


def test_a_site_that_the_others_outvote_is_named_in_the_pass(loud, quiet, tmp_path):
    folder = shutil.copytree(find_model("murmur-net"), tmp_path / "strict")
    card = json.loads((folder / "card.json").read_text(encoding="utf-8"))
    card["threshold"] = probability(loud.pcg, "murmur-net") - 1e-6
    card["settings"]["unjudged_above"] = 99
    (folder / "card.json").write_text(json.dumps(card))
    recordings = (Recording(quiet.pcg, site="mitral"), Recording(loud.pcg, site="aortic"))
    form = hfscope.Newborn(30, oximetry=(hfscope.OximetryRound(datetime.now(UTC), 98, 98, True),))
    exam = hfscope.Exam(recordings, newborn=form, mode="newborn")
    screening = hfscope.analyze(exam, model=folder).screening
    assert (screening.outcome, screening.cautioned) == ("pass", True)
    assert "by itself sounds abnormal (Aortic" in screening.summary


@pytest.mark.parametrize("polarity", [1, -1])
def test_epcg_net_judges_both_signals_and_says_when_the_ecg_is_missing(data, polarity):
    examples = [e for e in public_examples(data, ["cinc2016-a"]) if e.fold == 0 and e.ecg][::2]
    scores = []
    for recording in (example.read(with_ecg=True) for example in examples):
        ecg = replace(recording.ecg, samples=recording.ecg.samples * polarity)
        heard = read_recording(replace(recording, ecg=ecg)).classifier_input()
        scores.append(classify([heard], "epcg-net")[0].probability or 0.5)
    labels = [example.positive for example in examples]
    assert auc(labels, scores) >= 0.8
    assert np.mean(np.compress(labels, scores) > 0.5) >= 0.7
    finding, _ = classify([hear(examples[0].read().pcg)], "epcg-net")
    assert finding.probability is None and "needs a good ECG" in finding.reasons[0]


def test_the_three_site_network_hears_a_murmur_at_any_of_its_sites(loud, quiet):
    def said(*recordings):
        sites = ("mitral", "aortic", "pulmonic")
        heard = [hear(one.pcg, site) for one, site in zip(recordings, sites, strict=True)]
        return classify(heard, "densehf-net-three-sites")[0].positive

    assert not said(quiet, quiet, quiet)
    assert said(loud, quiet, quiet) and said(quiet, loud, quiet) and said(quiet, quiet, loud)


def test_the_thesis_denoises_by_cycle_so_that_one_knock_silences_nothing_else(loud):
    heard = hear(loud.pcg)
    knocked = heard.sound.samples.copy()
    knocked[100:104] += 30 * np.abs(knocked).max()
    calm, after_knock = (
        one.denoised("sym8").sound.samples[6000:]
        for one in (heard, replace(heard, sound=replace(heard.sound, samples=knocked)))
    )
    np.testing.assert_array_equal(calm, after_knock)
    assert calm.std() > 0.3 * heard.sound.samples[6000:].std()


def test_the_thesis_chain_holds_its_floor_on_unheard_people(data):
    examples = [e for e in public_examples(data, ["cinc2016-a"]) if e.fold == 0]
    exams = [hfscope.Exam((Recording(example.read().pcg),)) for example in examples]
    found = [hfscope.analyze(exam, methods=Methods.thesis()).findings[0] for exam in exams]
    labels = [example.positive for example in examples]
    assert auc(labels, [finding.probability for finding in found]) >= 0.78
    assert np.mean(np.compress(labels, [finding.positive for finding in found])) >= 0.7
