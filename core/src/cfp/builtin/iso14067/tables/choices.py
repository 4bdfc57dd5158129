"""The fixed values of these tables, each with its Chinese name first and then other spellings."""

from cfp.model.cells import ChoiceCell

PROPOSAL = ChoiceCell(
    {"unconfirmed": ("待确认", "未确认"), "confirmed": ("已确认", "确认", "是", "yes")}
)
COUNTING = ChoiceCell(
    {
        "passed_on": ("外供扣减", "外供", "转供", "扣减", "exported"),
        "memo": ("仅列示", "不计入", "not counted"),
        "additional": ("另计", "另行计入", "separate"),
    }
)
SUPPLY = ChoiceCell(
    {
        "grid": ("电网", "网电"),
        "own": ("自发电", "自备电厂", "自发自用"),
        "direct": ("直供", "直连", "专线直供"),
        "contract": ("合同", "绿电合同", "绿电", "绿证"),
    }
)
HEAT_CARRIER = ChoiceCell({"steam": ("蒸汽",), "hot_water": ("热水", "water")})
WASTE_TREATMENT = ChoiceCell(
    {
        "recycling": (
            *("回收利用", "回收", "再利用", "外售", "出售", "外卖", "综合利用", "外售综合利用"),
            *("回收外售", "外售回收", "资源化利用", "再生利用", "循环利用", "委外回收", "厂家回收"),
            *("供应商回收", "recycled", "recycle", "reused", "reuse", "sold"),
        ),
        "incineration": (
            *("焚烧", "焚烧处置", "焚烧处理", "委外焚烧", "焚烧发电"),
            *("incinerated", "burnt"),
        ),
        "landfill": ("填埋", "填埋处置", "填埋处理", "委外填埋", "landfilled"),
        "landfill_managed": ("厌氧卫生填埋", "卫生填埋"),
        "landfill_semi_aerobic": ("准好氧填埋",),
        "landfill_semi_aerobic_poor": ("管理不善的准好氧填埋",),
        "landfill_unmanaged_deep": ("深层简易填埋",),
        "landfill_unmanaged_shallow": ("浅层简易填埋",),
        "contractor": (
            *("委外处置", "委外处理", "委外", "委托处置", "委托处理", "外委处置", "有资质单位处置"),
            *("环卫清运", "disposal"),
        ),
    }
)
WASTE_TYPE = ChoiceCell(
    {
        "paper": (
            *("纸", "废纸", "纸板", "废纸板", "waste paper", "cardboard", "纸箱", "废纸箱", "纸类"),
        ),
        "textiles": ("混合纺织品",),
        "polyester": ("涤纶", "聚酯"),
        "nylon": ("锦纶", "尼龙"),
        "wood": ("木材", "废木材", "木托盘", "废木托盘", "waste wood"),
        "plastics": ("塑料", "废塑料", "plastic", "塑料膜", "废塑料膜", "waste plastic"),
        "inert": ("惰性废物", "金属", "废金属", "玻璃", "废玻璃", "metal", "glass"),
    }
)
WASTEWATER_TREATMENT = ChoiceCell(
    {
        "aerobic": ("好氧处理", "好氧", "centralised aerobic"),
        "anaerobic": ("厌氧反应器", "厌氧", "厌氧处理", "anaerobic reactor"),
        "shallow_lagoon": ("浅塘或兼性塘",),
        "deep_lagoon": ("深厌氧塘",),
        "discharge": ("排入水体",),
        "discharge_river": ("排入河流",),
        "discharge_lake": ("排入湖库河口",),
        "domestic_aerobic": ("生活污水好氧处理",),
        "septic_tank": ("化粪池",),
        "stagnant_sewer": ("滞流下水道",),
        "flowing_sewer": ("流动下水道",),
    }
)
