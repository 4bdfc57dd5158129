"""What the plant might do next. No row of this table enters the footprint."""

from typing import ClassVar

from cfp.base.frozen import frozen
from cfp.base.text import Text
from cfp.model.cells import RateCell
from cfp.model.columns import TEXT, Row, Table, column
from cfp.model.tables.activity import DISTANCE, FACTOR, RATE
from cfp.units.quantity import GasQuantity, Quantity


@frozen(kw_only=True)
class MeasureRow(Row):
    """A row of `measures`: one change that a reduction measure makes to the study's rows."""

    table: ClassVar[Table] = Table(
        "measures",
        "措施测算",
        Text(
            "What-ifs for the report's advice. They never change the footprint.",
            "拟采取的减排措施，用于测算减排量，不影响碳足迹结果。",
        ),
        rare=True,
        since=1.1,
    )

    measure: str = column(
        TEXT,
        zh="措施",
        help_en="What the plant would do. Rows with the same words are one measure.",
        help_zh="措施的名称。名称相同的几行合为一项措施。",
        required=True,
        aliases=("措施名称", "减排措施"),
    )
    name: str | None = column(
        TEXT,
        zh="名称",
        help_en="The rows that it changes, named as in flows or transport.",
        help_zh="该措施作用于哪些行，名称与“清单”或“运输”表一致。",
        aliases=("对象", "清单名称"),
    )
    process: str | None = column(
        TEXT,
        zh="工序",
        help_en="Only in this process. By default in all.",
        help_zh="只作用于该工序，留空则为所有工序。",
        offer="processes",
    )
    reduction: float | None = column(
        RATE,
        zh="减少比例",
        help_en="How much less is used for the same output, such as 5%.",
        help_zh="产量不变时用量减少的比例，如 5%。",
        aliases=("降低比例", "降幅"),
    )
    increase: float | None = column(
        RateCell(high=1000),
        zh="增加比例",
        help_en="How much more is used, as when a fuel replaces another.",
        help_zh="用量增加的比例，如以一种燃料替代另一种燃料时。",
        aliases=("增幅",),
    )
    green_power: float | None = column(
        RATE,
        zh="绿电比例",
        help_en="The share of the power that turns green. With no name, "
        "of all bought from the grid.",
        help_zh="改用绿电的比例。“名称”留空时，指全部外购网电。",
    )
    factor: GasQuantity | str | None = column(
        FACTOR,
        zh="新排放因子",
        help_en="The new material's or supplier's, written as in flows. For green power, "
        "wind by default.",
        help_zh="新材料或新供应商的因子，写法同“清单”表。绿电留空时按风电计。",
        aliases=("排放因子",),
        offer="factors",
    )
    distance: Quantity | None = column(
        DISTANCE,
        zh="新运输距离",
        help_en="The new distance. A bare number is km.",
        help_zh="新的运输距离，只填数字时按 km 计。",
        aliases=("运输距离",),
    )
    mode: GasQuantity | str | None = column(
        FACTOR,
        zh="新运输方式",
        help_en="The new mode of transport.",
        help_zh="新的运输方式。",
        aliases=("运输方式",),
        offer="modes",
    )
    share: float | None = column(
        RATE,
        zh="替换比例",
        help_en="The share that takes the new factor, distance or mode. By default all.",
        help_zh="改用新因子、新运距或新运输方式的比例，默认全部。",
        aliases=("替代比例",),
    )
    source: str | None = column(
        TEXT,
        zh="依据",
        help_en="What the figures rest on, such as a trial or a quotation.",
        help_zh="所填数值的依据，如试验记录、供应商资料。",
        aliases=("数据来源", "来源"),
    )
    supplier: str | None = column(
        TEXT,
        zh="现供应商",
        help_en="Only the rows that name this supplier.",
        help_zh="只作用于该供应商的行。",
        rare=True,
    )
    parameter: str | None = column(
        TEXT,
        zh="参数",
        help_en="The column that falls or rises, if not the amount. "
        "The name may then be a table's.",
        help_zh="减少或增加的不是“数量”时，填该列的列名；此时“名称”也可填表名。",
        rare=True,
    )
