"""What all rows of activity data have in common."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import attrs

from cfp.base.frozen import frozen
from cfp.base.sparse import defaults_on_class
from cfp.model.carry_over import CarryOver
from cfp.model.cells import FactorCell, NumberCell, QuantityCell, RateCell
from cfp.model.choices import DATA, IMPORTED
from cfp.model.columns import TEXT, Row, column
from cfp.model.division import Division
from cfp.model.roles import Role

if TYPE_CHECKING:
    from cfp.model.study import Study

FACTOR = FactorCell()
RATE = RateCell()
AMOUNT = NumberCell()
MASS = QuantityCell(("t", "kg"))
DISTANCE = QuantityCell(("km",), bare="km")
UNIT_MASS = QuantityCell(("g", "g/m2", "kg/L", "g/m", "g/pcs"), positive=True)
UNCERTAINTY = RateCell(high=5)

NAME_ALIASES = ("原材料名称", "清单名称", "物料名称", "材料名称", "原料名称", "能源名称", "item")
AMOUNT_ALIASES = ("质量", "重量", "消耗量", "用量", "使用量", "活动数据", "quantity", "qty")
UNIT_ALIASES = ("计量单位", "units")
PROCESS_ALIASES = ("单元过程", "过程", "工序名称", "工段", "车间")


def imported_column() -> Any:
    """The column in which an import says how sure its reading is."""
    return column(
        IMPORTED,
        zh="导入核对",
        help_en="Set by cfp import: proved by the file itself, confirmed by you, or only proposed.",
        help_zh="由导入功能填写：已验证（台账自身可证）、已确认（经您核对）或待确认。",
        rare=True,
        since=2,
        role=Role.RECORD,
        carry=CarryOver.WITH_FIGURES,
    )


@defaults_on_class
@frozen(kw_only=True, slots=False)
class Activity(Row):
    """A row of a process's data for the period, and the base of every table of such data.

    It brings the columns that all of them share, such as `process`, `product`, `source` and
    `uncertainty`. Subclass it for a table of your own, and turn its rows into lines in
    `cfp_collect_inventory`:

        @attrs.frozen(kw_only=True)
        class Kiln(Activity):
            table: ClassVar[Table] = Table("kilns", "窑炉", Text("Each kiln.", "各窑炉。"))
            lime: Quantity = column(QuantityCell(("t",)), "石灰", "Made.", "产量。", required=True)

    Two fields are no columns. Where `cfp_complete_study` worked the amount out, `derivation` says
    how, for the formula. On a settled row, `division` says how products share it.
    """

    derivation: str = ""
    """Not a column. Where `cfp_complete_study` worked the amount out: how, for the formula."""
    division: Division | None = attrs.field(default=None, eq=False, repr=False)
    """Not a column. On a settled row: the bills or the driver by which products share it."""

    process: str = column(
        TEXT,
        zh="工序",
        help_en="The process, named as in outputs.",
        help_zh="所属工序，名称与“产出”表一致。",
        required=True,
        aliases=PROCESS_ALIASES,
        offer="processes",
        role=Role.OWNER,
    )
    product: str | None = column(
        TEXT,
        zh="所属产品",
        help_en="Set it where the row belongs to one output of the process and is not shared.",
        help_zh="该行只属于本工序的某一个产品、不参与分配时填写。",
        aliases=("产品", "产品名称"),
        offer="products",
        rare=True,
        role=Role.OWNER,
    )
    month: str | None = column(
        TEXT,
        zh="月份",
        help_en="A label for monthly rows. The rows add up.",
        help_zh="按月填写时的标记，各行相加。",
        aliases=("日期", "date"),
        rare=True,
        role=Role.RECORD,
        carry=CarryOver.WITH_FIGURES,
    )
    data: str = column(
        DATA,
        zh="数据类型",
        help_en="primary (the default): metered or from ledgers. Else secondary.",
        help_zh="初级数据（默认）来自计量或台账，否则为次级数据。",
        default="primary",
        rare=True,
        role=Role.RECORD,
    )
    source: str | None = column(
        TEXT,
        zh="数据来源",
        help_en="Where the numbers in this row come from.",
        help_zh="数据出处，如台账。",
        aliases=("来源", "data source"),
        role=Role.RECORD,
        carry=CarryOver.WITH_FIGURES,
    )
    metering: str | None = column(
        TEXT,
        zh="计量与收集方式",
        help_en="How it was metered and collected, such as weighbridge, monthly.",
        help_zh="数据如何计量、如何收集，如“地磅称重，按月汇总”。",
        aliases=("计量方式", "收集方式"),
        rare=True,
        since=1.1,
        role=Role.RECORD,
    )
    record: str | None = column(
        TEXT,
        zh="佐证材料",
        help_en="The record that backs it: its name, or a file beside the study. "
        "Divide several by ;.",
        help_zh="支撑本行数据的记录：名称，或核算文件旁的文件名。多项用分号分隔。",
        aliases=("原始记录", "佐证"),
        rare=True,
        since=1.1,
        role=Role.RECORD,
        carry=CarryOver.WITH_FIGURES,
    )
    imported: str | None = imported_column()
    uncertainty: float | None = column(
        UNCERTAINTY,
        zh="不确定度",
        help_en="Half-width of the amount's 95 % interval, such as 10%.",
        help_zh="数量的 95% 置信区间半宽，如 10%。",
        aliases=("不确定性",),
        rare=True,
        role=Role.RECORD,
        carry=CarryOver.KEPT,
    )
    gsd: float | None = column(
        NumberCell(1, 10),
        zh="几何标准差",
        help_en="In place of uncertainty: the geometric standard deviation, "
        "with the amount as median.",
        help_zh="可代替不确定度：以数量为中位数的对数正态分布的几何标准差。",
        rare=True,
        role=Role.RECORD,
        carry=CarryOver.KEPT,
    )
    scenario: str | None = column(
        TEXT,
        zh="情景",
        help_en="Names another assumption for a stage after the gate. "
        "Such rows are not in the total; "
        "the sensitivity analysis puts them in place of the process's rows in that stage.",
        help_zh="出厂后阶段的备选情景名称。这些行不计入总量，敏感性分析用它们替换该阶段的各行。",
        rare=True,
        role=Role.OWNER,
    )

    def restates(self, study: "Study") -> Iterable[tuple[str, "Activity"]]:
        """Each of its columns that states the same thing as another row's amount, with that row.

        A measure that changes only one of the two gets a caution.
        """
        return ()
