import doctest
import importlib
import re
import runpy
import shutil
from pathlib import Path

import pytest

import hfscope
from hfscope.cli.main import main

ROOT = Path(__file__).parents[1]
PUBLIC = {getattr(hfscope, name).__module__ for name in hfscope.__all__ if name != "__version__"}


def test_the_public_examples_run():
    results = [doctest.testmod(importlib.import_module(name)) for name in sorted(PUBLIC)]
    assert sum(result.failed for result in results) == 0 < sum(r.attempted for r in results)


def test_the_researchers_path_ends_in_a_plot(tmp_path, monkeypatch):
    page = (ROOT / "docs" / "research.md").read_text("utf-8")
    shutil.copytree(ROOT / "data_samples", tmp_path / "data_samples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    assert main(re.search(r"```sh\nhfscope (.*)", page)[1].replace("--jobs 2", "").split()) == 0
    Path("plot.py").write_text(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1])
    runpy.run_path("plot.py")
    assert Path("emat-and-s3.png").stat().st_size


@pytest.mark.parametrize(
    "page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda p: p.name
)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
