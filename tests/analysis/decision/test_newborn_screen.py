from datetime import UTC, datetime, timedelta, timezone

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hfscope.analysis.decision.newborn_screen import screen
from hfscope.analysis.ecg.rhythm import pause_warning
from hfscope.domain.exam import Exam
from hfscope.domain.patient import Newborn, OximetryRound
from hfscope.domain.report import Finding, Oximetry, Quality, RecordingReport

START = datetime(2026, 3, 1, 9, tzinfo=UTC)
HOUR_LATER = START + timedelta(hours=1)
CLEAR = Finding("murmur", 0.05, False, "net")
MURMUR = Finding("murmur", 0.95, True, "net")
WITHHELD = Finding("murmur", None, None, "net")


def reading(hand, foot, minute=0, room_air=True, **sensor):
    return OximetryRound(START + timedelta(minutes=minute), hand, foot, room_air, **sensor)


def decide(*rounds, sound=CLEAR, age_hours=30, bpm=130, sensor=None, pcg="good", advice=()):
    baby = Newborn(age_hours=age_hours, oximetry=rounds)
    recording = RecordingReport("mitral", 15, bpm, Quality(pcg, None, advice), oximetry=sensor)
    return screen(Exam((), newborn=baby, mode="newborn", started_at=START), [recording], [sound])


@pytest.mark.parametrize(
    ("one", "other", "outcome"),
    [
        (95, 95, "pass"),
        (100, 97, "pass"),
        (98.3, 95.3, "pass"),
        (99, 95, "retest"),
        (96, 94, "retest"),  # a pass under the 2011 algorithm
        (95, 94.9, "retest"),
        (90, 90, "retest"),
        (100, 89.9, "refer"),
        (89, None, "refer"),
        (98, None, "incomplete"),
        (92, None, "incomplete"),
        (None, None, "incomplete"),
        (101, 99, "incomplete"),
        (float("nan"), 99, "incomplete"),
    ],
)
def test_the_first_round_follows_the_2025_algorithm_for_either_limb(one, other, outcome):
    assert decide(reading(one, other)).outcome == outcome
    assert decide(reading(other, one)).outcome == outcome


@pytest.mark.parametrize(
    ("retest", "outcome", "due"),
    [
        (reading(97, 96, 60), "pass", None),
        (reading(94, 96, 60), "refer", None),
        (reading(100, 96, 60), "refer", None),
        (reading(93, None, 60), "refer", None),
        (reading(97, 96, 59), "retest", HOUR_LATER),
        (reading(93, 93, 59), "retest", HOUR_LATER),
        (reading(88, 96, 5), "refer", None),
        (reading(97, None, 60), "retest", HOUR_LATER),
        (reading(97, 96, 60, room_air=False), "retest", HOUR_LATER),
        (reading(97, 96, 60, foot_calibrated=False), "retest", HOUR_LATER),
    ],
)
def test_there_is_one_retest_and_it_comes_after_an_hour(retest, outcome, due):
    result = decide(reading(93, 96), retest)
    assert (result.outcome, result.retest_due_at) == (outcome, due)
    assert decide(retest, reading(93, 96)).outcome == outcome


def test_the_hour_is_real_time_whatever_the_time_zone():
    later = (START + timedelta(minutes=10)).astimezone(timezone(timedelta(hours=8)))
    assert decide(reading(93, 96), OximetryRound(later, 98, 98, True)).outcome == "retest"


def test_a_retest_in_the_minute_that_was_shown_counts():
    assert decide(reading(93, 93, 0.7), reading(93, 93, 60)).outcome == "refer"


def test_a_pass_lapses_when_the_baby_goes_on_oxygen():
    assert decide(reading(99, 99), reading(96, 96, 120, room_air=False)).outcome == "incomplete"


def test_a_failure_is_final():
    assert decide(reading(85, 96), reading(99, 99, 90)).outcome == "refer"
    assert decide(reading(93, 96), reading(93, 96, 60), reading(99, 99, 120)).outcome == "refer"


def test_a_pass_does_not_outlive_a_later_low_round():
    assert decide(reading(99, 99), reading(92, 93, 5)).outcome == "retest"
    assert decide(reading(99, 99), reading(92, None, 5)).outcome == "incomplete"
    assert decide(reading(93, 96), reading(99, 99, 60), reading(93, 96, 70)).outcome == "refer"


def test_a_low_hand_is_not_wiped_out_by_measuring_again_at_once():
    result = decide(reading(92, None), reading(98, 98, 2))
    assert (result.outcome, result.retest_due_at) == ("incomplete", HOUR_LATER)


@pytest.mark.parametrize(
    "doubt",
    [
        {"room_air": False},
        {"room_air": None},
        {"right_hand_calibrated": False},
        {"foot_calibrated": False},
    ],
)
def test_oxygen_or_an_uncalibrated_sensor_can_fail_a_baby_but_not_pass_one(doubt):
    assert decide(reading(99, 99, **doubt)).outcome == "incomplete"
    assert decide(reading(85, 99, **doubt)).outcome == "refer"
    assert decide(reading(99, 99, **doubt), reading(99, 99, 1)).outcome == "pass"


@pytest.mark.parametrize(
    ("rounds", "outcomes"),
    [
        ([reading(99, 99)], ["pass", "refer", "incomplete"]),
        ([reading(93, 93)], ["retest", "refer", "incomplete"]),
        ([reading(80, 80)], ["refer", "refer", "refer"]),
        ([], ["incomplete", "refer", "incomplete"]),
    ],
)
def test_oximetry_and_sound_combine(rounds, outcomes):
    assert [decide(*rounds, sound=s).outcome for s in (CLEAR, MURMUR, WITHHELD)] == outcomes


@pytest.mark.parametrize("sound", [CLEAR, MURMUR, WITHHELD])
def test_a_retest_stays_due_and_a_failure_stays_urgent_whatever_the_sound(sound):
    assert decide(reading(93, 93), sound=sound).retest_due_at == HOUR_LATER
    summary = decide(reading(80, 80), sound=sound).summary
    assert "prompt clinical assessment" in summary
    assert "echocardiography" in summary


def test_a_pass_says_that_it_does_not_exclude_heart_disease():
    assert "does not exclude heart disease" in decide(reading(99, 99)).summary


@pytest.mark.parametrize(
    ("age_hours", "minute", "early"),
    [(23.9, 0, True), (24, 0, False), (23, 60, False), (0, 0, True)],
)
def test_a_baby_under_24_hours_at_the_round_is_named_as_such(age_hours, minute, early):
    assert ("younger" in decide(reading(99, 99, minute), age_hours=age_hours).summary) == early


def test_a_slow_heart_is_referred_whatever_the_oximetry():
    result = decide(reading(99, 99), bpm=55, age_hours=6)
    assert (result.outcome, result.reasons[0]) == ("refer", "Heart rate 55 a minute. Get help now.")


def test_a_pass_says_when_a_site_went_unjudged():
    assert "could not be judged" in decide(reading(99, 99), pcg="poor").summary
    partly = Finding("murmur", 0.05, False, "net", reasons=("One site had no clear stretch.",))
    assert "could not be judged" in decide(reading(99, 99), sound=partly).summary
    assert "could not be judged" not in decide(reading(99, 99)).summary


def test_a_reading_during_the_recording_can_only_count_against_the_baby():
    assert decide(sensor=Oximetry(99, calibrated=True)).outcome == "incomplete"
    assert decide(reading(99, 99), sensor=Oximetry(85, calibrated=True)).outcome == "refer"
    assert "85%" in decide(sensor=Oximetry(85)).reasons[0]


def test_a_low_uncalibrated_reading_is_answered_only_by_a_later_round():
    before, after = reading(99, 99, -1), reading(99, 99, 5)
    assert decide(before, sensor=Oximetry(85)).outcome == "incomplete"
    assert decide(before, sensor=Oximetry(97)).outcome == "pass"
    checked = decide(before, after, sensor=Oximetry(85))
    assert checked.outcome == "pass"
    assert "85%" in checked.summary


def test_an_adult_has_no_screen():
    assert screen(Exam(()), [], [MURMUR]) is None


percents = st.none() | st.integers(86, 100)
rounds = st.builds(reading, percents, percents, st.integers(0, 200), st.none() | st.booleans())


@given(st.lists(rounds, max_size=4))
def test_any_value_under_90_refers_and_a_pass_has_a_passing_round_behind_it(taken):
    pairs = [(r.right_hand_percent or 0, r.foot_percent or 0, r.room_air) for r in taken]
    outcome = decide(*taken).outcome
    if any(0 < value < 90 for *values, _ in pairs for value in values):
        assert outcome == "refer"
    if not any(min(a, b) >= 95 and abs(a - b) <= 3 and air for a, b, air in pairs):
        assert outcome != "pass"


def test_a_pass_tells_of_a_pause_in_its_own_sentence():
    result = decide(reading(98, 98), advice=(pause_warning(4.0),))
    assert result.outcome == "pass"
    assert "no heartbeat for 4.0 s" in result.summary
