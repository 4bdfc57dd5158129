"""The stages of a life cycle: ISO 14067's six, and the parts of them that a sector names."""

from collections.abc import Iterable
from typing import Literal, Self, TypeAlias

from cfp.base.text import Text
from cfp.base.translations import words
from cfp.model.cells import ChoiceCell

IsoStage: TypeAlias = Literal[
    "raw_materials", "raw_transport", "production", "distribution", "use", "end_of_life"
]
IsoStage.__doc__ = """The id of one of the six stages of a life cycle under ISO 14067.

`raw_materials`, `raw_transport` and `production` lie before the plant's gate. `distribution`,
`use` and `end_of_life` come after it. A sector's own `Stage` is a part of one of them.
"""

STAGE = ChoiceCell(
    {
        "raw_materials": ("原材料获取", "原材料", "原料获取", "原材料获取阶段"),
        "raw_transport": ("原材料运输", "原料运输", "原材料运输阶段"),
        "production": ("生产", "生产制造", "产品生产", "生产阶段", "制造", "manufacturing"),
        "distribution": ("分销", "产品运输", "储运", "配送", "分销阶段"),
        "use": ("使用", "使用阶段"),
        "end_of_life": ("生命末期", "废弃处置", "废弃", "生命末期阶段", "end-of-life"),
    }
)
STAGES = tuple(STAGE.names)
GATE_STAGES = STAGES[:3]
DOWNSTREAM_STAGES = STAGES[3:]
STAGE_SETS = {
    **dict.fromkeys(("cradletogate", "从摇篮到大门", "摇篮到大门"), GATE_STAGES),
    **dict.fromkeys(("cradletograve", "从摇篮到坟墓", "摇篮到坟墓", "全生命周期"), STAGES),
}


class Stage(str):
    """A stage of a sector's own, which results and reports then show apart.

    List it in `Standard.stages`. It is a `str`, its id, and so goes wherever a stage's id does:

        KILN = Stage("kiln", Text("Kiln", "煅烧"), "production")

    Attributes:
        label: Its name as a report shows it.
        part_of: The stage of ISO 14067 that it belongs to, which decides whether it is before the
            gate.
    """

    label: Text
    part_of: IsoStage

    def __new__(cls, id: str, label: Text, part_of: IsoStage) -> Self:
        if id in STAGES or part_of not in STAGES:
            raise ValueError(f"a stage needs a new id, and to be part of one of {STAGES}")
        stage = super().__new__(cls, id)
        stage.label = label
        stage.part_of = part_of
        return stage

    def __reduce__(self) -> tuple[object, ...]:
        return Stage, (str(self), self.label, self.part_of)


def iso_stage(stage: str) -> str:
    """The stage of ISO 14067 that a stage is, or is a part of."""
    return stage.part_of if isinstance(stage, Stage) else stage


def after_gate(stage: str | None) -> bool:
    """Whether a stage comes after the product has left the plant."""
    return stage is not None and iso_stage(stage) in DOWNSTREAM_STAGES


def in_life_cycle_order(stages: Iterable[str]) -> tuple[str, ...]:
    """Each stage once. The parts of one stage keep their order."""
    return tuple(sorted(dict.fromkeys(stages), key=lambda stage: STAGES.index(iso_stage(stage))))


def stage_label(stage: str) -> Text:
    """A stage's name as a report shows it."""
    if isinstance(stage, Stage):
        return stage.label
    return words(f"stages.{stage}")
