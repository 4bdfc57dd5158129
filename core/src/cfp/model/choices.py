"""The fixed values of the format, each with its Chinese name first and then other spellings."""

from typing import Literal, TypeAlias

from cfp.base.text import Phrase
from cfp.model.cells import ChoiceCell

Kind: TypeAlias = Literal[
    "material",
    "fuel",
    "electricity",
    "heat",
    "water",
    "waste",
    "emission",
    "carbonate",
    "removal",
    "avoided",
    "land_conversion",
]
Kind.__doc__ = """What a row of flows is, which decides how it is counted. `Flow.kind` holds it.

- `material`: something bought or made on site. It needs a factor, or an output of its name.
- `fuel`: it is burnt on site, and counted by its calorific value and carbon.
- `electricity`: by default it has the grid's factor for the year.
- `heat`: steam or hot water.
- `water`: by default tap water.
- `waste`: it is counted by its treatment.
- `emission`: a greenhouse gas that is released, named by the row.
- `carbonate`: it gives off its CO2 in the process, as limestone does.
- `removal`: a greenhouse gas that is taken up. It counts negative.
- `avoided`: a credit for a product that this one replaces.
- `land_conversion`: a gas from a change of land use, spread over 20 years.
"""

KIND = ChoiceCell(
    {
        "material": (
            "原辅材料",
            "原材料",
            "原料",
            "材料",
            "辅料",
            "辅助材料",
            "包装材料",
            "原辅料",
            "主料",
            "物料",
            "包材",
            "包装",
            "化学品",
            "助剂",
            "染化料",
            "materials",
            "raw material",
            "raw materials",
            "auxiliary",
            "packaging",
            "chemical",
        ),
        "fuel": ("燃料", "化石燃料", "生物质燃料", "fuels"),
        "electricity": ("电力", "电", "电能", "用电", "外购电力", "power"),
        "heat": ("热力", "蒸汽", "steam", "热", "热能", "热水", "外购热力", "hot water"),
        "water": ("水", "水资源", "用水", "新鲜水", "自来水", "取水"),
        "waste": (
            "废弃物",
            "固体废弃物",
            "固废",
            "废物",
            "危废",
            "危险废物",
            "危险废弃物",
            "一般固废",
            "一般工业固废",
            "废料",
            "solid waste",
            "hazardous waste",
        ),
        "emission": (
            "直接排放",
            "排放",
            "废气",
            "过程排放",
            "逸散排放",
            "emissions",
            "direct emission",
        ),
        "carbonate": ("碳酸盐",),
        "removal": ("清除", "碳清除"),
        "avoided": ("避免排放", "系统扩展"),
        "land_conversion": ("土地转用",),
    }
)
ORIGIN = ChoiceCell(
    {
        "fossil": ("化石", "化石源"),
        "biogenic": ("生物源", "生物", "生物质"),
        "dluc": ("直接土地利用变化",),
        "iluc": ("间接土地利用变化",),
        "land_use": ("土地利用",),
    }
)
ALLOCATION = ChoiceCell(
    {
        "mass": ("质量", "质量分配", "按质量"),
        "economic": ("经济价值", "经济", "经济分配", "价格"),
        "amount": ("产量", "数量", "按产量"),
        "share": ("指定比例", "比例", "份额"),
    }
)
GWP_SET = ChoiceCell({name: (name, f"IPCC {name}") for name in ("AR6", "AR5", "AR4")})
IMPORTED = ChoiceCell({"proved": ("已验证",), "confirmed": ("已确认",), "proposed": ("待确认",)})
"""How far the reading of the table that a row was imported from can be relied on."""
DATA = ChoiceCell(
    {
        "primary": ("初级数据", "初级", "现场数据", "实测"),
        "secondary": ("次级数据", "次级", "背景数据"),
    }
)
TIER = ChoiceCell(
    {
        "own": ("自有或供应商数据", "自有", "供应商", "supplier"),
        "mainland": ("中国大陆数据", "大陆", "中国大陆", "国内"),
        "regional": ("区域替代数据", "区域替代", "regional proxy"),
        "foreign": ("国外替代数据", "国外替代", "国外", "foreign proxy"),
        "screening": ("支出法估算", "支出法", "spend"),
    }
)
COVERAGE = ChoiceCell(
    {
        "life_cycle": ("全生命周期", "whole"),
        "supply": ("仅供应", "供应", "上游", "从摇篮到大门", "upstream", "cradle to gate"),
        "combustion": ("仅燃烧", "燃烧"),
        "generation": ("仅发电", "发电"),
        "treatment": ("废弃物处理", "处理", "处置"),
    }
)


def method_label(method: str) -> Phrase:
    """A plugin's own method of allocation keeps the name that the plugin gave it."""
    if method in ALLOCATION.names:
        return ALLOCATION.label(method)
    return method
