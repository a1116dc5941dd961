import re
from string import Formatter

import pytest

from hfscope.domain.text import Text
from hfscope.reporting import language
from hfscope.reporting.translations import update

CHINESE = language.catalogue("zh_CN")
REMEDY = "run python -m hfscope.reporting.translations.update, and translate what it adds"


@pytest.fixture(scope="module")
def calls():
    return list(update.marked_calls())


def fields(template):
    return sorted(part[1:] for part in Formatter().parse(template) if part[1] is not None)


def test_every_template_is_a_literal_whose_values_are_all_given(calls):
    for path, call in calls:
        template = update.template_of(call)
        assert template is not None, f"{path.name}:{call.lineno}"
        given = {keyword.arg for keyword in call.keywords}
        assert None in given or {name for name, *_ in fields(template)} <= given, template


def test_every_template_is_translated(calls):
    assert {update.template_of(call) for _, call in calls} - CHINESE.keys() == set(), REMEDY


def test_every_translation_keeps_the_placeholders_and_their_formats():
    assert {en: zh for en, zh in CHINESE.items() if fields(en) != fields(zh)} == {}


def test_no_translation_loses_a_figure():
    def figures(text):
        return set(re.findall(r"\d+", re.sub(r"{.*?}", "", text)))

    assert {en: zh for en, zh in CHINESE.items() if figures(en) - figures(zh)} == {}


def test_every_translation_is_what_the_program_says():
    class Anything:
        def __format__(self, _spec):
            return "_"

    with language.speaking("zh_CN"):
        for english, chinese in CHINESE.items():
            values = {name: Anything() for name, *_ in fields(english)}
            assert language.say(Text(english, **values)) == chinese.format(**values), REMEDY


def test_a_sentence_inside_another_is_translated_and_a_name_is_not():
    with language.speaking("zh_CN"):
        assert language.tr("Simulated: {patient}", patient=Text("Murmur")) == "模拟：杂音"
        assert language.tr("Simulated: {patient}", patient="Murmur {x}") == "模拟：Murmur {x}"
    assert language.say(Text("Murmur")) == "Murmur"


def test_the_extractor_joins_a_literal_that_is_split_over_lines(tmp_path):
    source = 'Text("One {n} "\n "two.", n=1)\ntr("Three")\nprint("Four")\n'
    (tmp_path / "module.py").write_text(source)
    assert update.templates(tmp_path) == ["One {n} two.", "Three"]
