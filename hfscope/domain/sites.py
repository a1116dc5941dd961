"""Where a stethoscope is placed. The guide, the readers and the help follow this table."""

from typing import Literal, NamedTuple

from hfscope.domain.text import Text

Site = Literal[
    "mitral", "aortic", "pulmonic", "tricuspid", "other",
    "lung_left_base", "lung_right_base", "lung",
]  # fmt: skip


class SiteFacts(NamedTuple):
    """`spellings` are how files and manifests name the site, beside its own key."""

    name: str
    spellings: tuple[str, ...]
    landmark: str = ""
    organ: Literal["heart", "lung"] = "heart"


SITE_FACTS: dict[Site, SiteFacts] = {
    "mitral": SiteFacts(
        Text("Mitral"),
        ("mv", "mit", "apex", "二尖瓣", "二尖瓣区", "心尖"),
        Text("At the apex: left fifth space, below the middle of the collarbone."),
    ),
    "aortic": SiteFacts(
        Text("Aortic"),
        ("av", "aor", "rusb", "主动脉瓣", "主动脉瓣区"),
        Text("Second space, just to the patient's right of the breastbone."),
    ),
    "pulmonic": SiteFacts(
        Text("Pulmonic"),
        ("pulmonary", "pv", "pul", "lusb", "肺动脉瓣", "肺动脉瓣区"),
        Text("Second space, just to the patient's left of the breastbone."),
    ),
    "tricuspid": SiteFacts(
        Text("Tricuspid"),
        ("tv", "tri", "llsb", "三尖瓣", "三尖瓣区"),
        Text("Fourth space, just to the patient's left of the breastbone."),
    ),
    "other": SiteFacts(Text("Other site"), ("phc", "erb", "其他")),
    "lung_left_base": SiteFacts(
        Text("Left lung base"),
        ("left lung base", "left base", "左肺底"),
        Text("On the back, below the left shoulder blade. Ask for slow, deep breaths."),
        "lung",
    ),
    "lung_right_base": SiteFacts(
        Text("Right lung base"),
        ("right lung base", "right base", "右肺底"),
        Text("On the back, below the right shoulder blade. Ask for slow, deep breaths."),
        "lung",
    ),
    "lung": SiteFacts(Text("Lung"), ("lungs", "肺", "肺部"), organ="lung"),
}
SITES = tuple(SITE_FACTS)
LUNG_SITES = tuple(site for site, facts in SITE_FACTS.items() if facts.organ == "lung")
SITE_NAMES: dict[str | None, str] = {
    **{site: facts.name for site, facts in SITE_FACTS.items()},
    None: Text("Site unknown"),
}
