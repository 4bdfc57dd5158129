"""What each output is to CBAM, and so which processes lie within its boundary."""

import collections
import enum
from collections.abc import Mapping, Sequence

from cfp.sector import Ledger, Level, Study, name_key, named_output
from cfp_aluminium.carbon import Baking, Calcining
from cfp_cbam.codes import Scope, exact_code, is_iron_or_crude_steel, scope_of, spaced
from cfp_cbam.tables import Cells, Input, Product
from cfp_cbam.texts import vocabulary, words

RULE = "goods.scope"
HEAT_MEDIA = ("steam", "steam_no_return", "hot_water", "exhaust")


class Role(enum.Enum):
    GOOD = "good"
    INTERMEDIATE = "intermediate"
    """Metal with no code of its own, which is merged with the goods that it goes into."""
    SCRAP = "scrap"
    OTHER = "other"
    """A product that is no CBAM good. It bears its share, and passes nothing on."""
    HEAT = "heat"
    ELECTRICITY = "electricity"
    FUEL = "fuel"
    """Made on site, as producer gas is. Its carbon is counted where it is made."""


METAL = (Role.GOOD, Role.INTERMEDIATE)
BY_MASS = (*METAL, Role.OTHER, Role.FUEL)


class _Named(enum.Enum):
    SCRAP = "scrap"
    OTHER = "other"
    HEAT = "heat"


_BY_NAME = vocabulary.choice("outputs.role", _Named)
_METAL_WORDS = vocabulary.term("inputs.metal")
_BY_USE = {"electricity": Role.ELECTRICITY, "heat": Role.HEAT, "fuel": Role.FUEL}


def own_source(study: Study, row: Input) -> Product | None:
    """The plant's own product that a row uses. A row with a figure or an origin was bought."""
    if row.factor or row.see or row.verification or row.kind == "waste":
        return None
    output = named_output(study, row)
    if not isinstance(output, Product):
        return None
    # A footprint links by name alone, and the two answers must not disagree about that.
    if study.original is None and row.cn_code and row.country:
        return None
    return output


def roles_of(ledger: Ledger) -> dict[str, Role]:
    """By the key of each product's name. An output that is refused has the role `OTHER`."""
    study = ledger.study
    users: dict[str, list[Input]] = collections.defaultdict(list)
    for row in study.rows(Input):
        if source := own_source(study, row):
            users[name_key(source.product)].append(row)
    roles = {name_key(output.product): Role.OTHER for output in study.rows(Product)}
    unsettled: list[Product] = []

    def settle(ledger: Ledger, output: Product) -> None:
        key = name_key(output.product)
        role = _stated(output) or _evident(ledger, output, users[key])
        if role is None:
            unsettled.append(output)
        else:
            roles[key] = role

    ledger.each(study.rows(Product), settle)
    on_the_way = _holding_metal(study, roles, unsettled)
    for output in unsettled:
        key = name_key(output.product)
        roles[key] = _inferred(
            ledger, output, roles, is_on_the_way=key in on_the_way and bool(users[key])
        )
    return roles


def _stated(output: Product) -> Role | None:
    if output.cn_code is None:
        if output.cbam_role is None:
            return None
        return Role.HEAT if output.cbam_role in HEAT_MEDIA else Role(output.cbam_role)
    scope, shown = scope_of(output.cn_code), spaced(output.cn_code)
    if scope is Scope.OTHER_SECTOR:
        raise words.refusal("goods.other_sector", "cn_code", code=shown)
    if scope is Scope.SCRAP:
        return Role.SCRAP
    if scope is Scope.OUTSIDE:
        return Role.OTHER
    if is_iron_or_crude_steel(output.cn_code):
        raise words.refusal("goods.crude_steel", "cn_code", name=output.product, code=shown)
    exact_code(output.cn_code)
    if output.cbam_role is not None:
        raise words.refusal("goods.code_and_role", "cbam_role", name=output.product)
    if output.amount_in("t") is None:
        raise words.refusal("goods.needs_mass", "unit", name=output.product)
    return Role.GOOD


def _evident(ledger: Ledger, output: Product, users: Sequence[Input]) -> Role | None:
    if vocabulary.term("inputs.waste_gas").find(output.product):
        raise words.refusal("goods.waste_gas", "product", name=output.product)
    for row in users:
        if row.kind in _BY_USE:
            return _BY_USE[row.kind]
    if any(row.cbam_use == "scrap" for row in users):
        return Role.SCRAP
    guess = _BY_NAME.guess(output.product)
    if guess is not None and not _is_electrolysed(ledger.study, output):
        remedy = words("goods.state_role")
        return Role(guess.accept(ledger.append, output.at, rule=RULE, remedy=remedy).value)
    if output.unit.is_like("GJ"):
        return Role.ELECTRICITY if output.unit.name.endswith("watt_hour") else Role.HEAT
    process = name_key(output.process)
    furnaces = (*ledger.study.rows(Baking), *ledger.study.rows(Calcining))
    is_carbon = any(name_key(row.process) == process for row in furnaces)
    if output.amount_in("t") is None or (is_carbon and not _has_cells(ledger.study, process)):
        return Role.OTHER
    return None


def _has_cells(study: Study, process: str) -> bool:
    return any(name_key(row.process) == process for row in study.rows(Cells))


def _is_electrolysed(study: Study, output: Product) -> bool:
    """The one output of a potroom is its metal, whatever it is called."""
    return len(study.outputs_of(output.process)) == 1 and _has_cells(
        study, name_key(output.process)
    )


def _holding_metal(study: Study, roles: Mapping[str, Role], open: Sequence[Product]) -> set[str]:
    """Those of the open outputs whose process makes metal or takes it in."""
    with_metal = {name_key(row.process) for row in study.rows(Cells)}
    found: set[str] = set()
    while True:
        for row in study.rows(Input):
            if row.kind == "material" and _is_metal(study, row, roles, found):
                with_metal.add(name_key(row.process))
        now = {name_key(o.product) for o in open if name_key(o.process) in with_metal}
        if now == found:
            return found
        found = now


def _is_metal(study: Study, row: Input, roles: Mapping[str, Role], found: set[str]) -> bool:
    if source := own_source(study, row):
        key = name_key(source.product)
        return key in found or roles[key] in (*METAL, Role.SCRAP)
    if row.cn_code:
        return scope_of(row.cn_code) in (Scope.GOOD, Scope.SCRAP)
    is_scrap = row.cbam_use == "scrap" or vocabulary.term("inputs.material.scrap").find(row.name)
    return bool(is_scrap or _METAL_WORDS.find(row.name))


def _inferred(
    ledger: Ledger, output: Product, roles: Mapping[str, Role], *, is_on_the_way: bool
) -> Role:
    beside = [o for o in ledger.study.outputs_of(output.process) if o is not output]
    has_goods = any(roles[name_key(other.product)] is Role.GOOD for other in beside)
    if is_on_the_way:
        role = Role.INTERMEDIATE
    elif has_goods:
        role = Role.SCRAP
    else:
        role = Role.OTHER
    is_doubtful = has_goods or (role is Role.OTHER and _METAL_WORDS.find(output.product))
    level: Level = "warning" if is_doubtful else "note"
    at = output.at.in_column("cn_code")
    ledger.append(words.finding(RULE, level, f"goods.taken_{role.value}", at, name=output.product))
    return role


def processes_within(study: Study, roles: Mapping[str, Role]) -> set[str]:
    """Those that make goods, and those that give them metal, heat or fuel."""
    within = {
        name_key(output.process)
        for output in study.rows(Product)
        if roles[name_key(output.product)] in METAL
    }
    supplies = [
        (name_key(row.process), name_key(source.process))
        for row in study.rows(Input)
        if (source := own_source(study, row))
        and roles[name_key(source.product)] in (Role.HEAT, Role.FUEL)
    ]
    while more := {supplier for user, supplier in supplies if user in within} - within:
        within |= more
    return within
