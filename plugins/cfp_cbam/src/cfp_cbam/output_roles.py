"""What each output is to CBAM, and so which processes lie within its boundary."""

import collections
import enum
from collections.abc import Mapping, Sequence

from cfp.sector import Ledger, Level, Study, name_key, named_output
from cfp_aluminium.carbon import Baking, Calcining
from cfp_cbam.codes import CodeScope, exact_code, format_code, is_iron_or_crude_steel, scope_of
from cfp_cbam.tables import CbamFlow, CbamOutput, CbamPotline
from cfp_cbam.texts import vocabulary, words

RULE = "goods.scope"
HEAT_MEDIA = ("steam", "steam_no_return", "hot_water", "exhaust")


class OutputRole(enum.Enum):
    """What an output is to CBAM. Only a `GOOD` has a CN code and figures of its own."""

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


METAL = (OutputRole.GOOD, OutputRole.INTERMEDIATE)
ENERGY = (OutputRole.HEAT, OutputRole.ELECTRICITY)
# The outputs among which a process is divided by mass.
BY_MASS = (*METAL, OutputRole.OTHER, OutputRole.FUEL)


class _RoleByName(enum.Enum):
    SCRAP = "scrap"
    OTHER = "other"
    HEAT = "heat"


_BY_NAME = vocabulary.choice("outputs.role", _RoleByName)
_METAL_WORDS = vocabulary.term("inputs.metal")
_BY_USE = {"electricity": OutputRole.ELECTRICITY, "heat": OutputRole.HEAT, "fuel": OutputRole.FUEL}


def own_source(study: Study, row: CbamFlow) -> CbamOutput | None:
    """The plant's own product that a row uses. A row with a figure or an origin was bought."""
    if row.factor or row.see or row.verification or row.kind == "waste":
        return None
    output = named_output(study, row)
    if not isinstance(output, CbamOutput):
        return None
    # A footprint links by name alone, and the two answers must not disagree about that.
    if study.original is None and row.cn_code and row.country:
        return None
    return output


def roles_of(ledger: Ledger) -> dict[str, OutputRole]:
    """Each output's role, by the key of its name. An output that is refused has the role `OTHER`.

    Most roles are stated, or evident from a unit or a use. The rest follow from where metal goes.
    """
    study = ledger.study
    users: dict[str, list[CbamFlow]] = collections.defaultdict(list)
    for row in study.rows(CbamFlow):
        if source := own_source(study, row):
            users[name_key(source.product)].append(row)
    roles = {name_key(output.product): OutputRole.OTHER for output in study.rows(CbamOutput)}
    undecided: list[CbamOutput] = []

    def decide(ledger: Ledger, output: CbamOutput) -> None:
        product = name_key(output.product)
        role = _stated_role(output) or _evident_role(ledger, output, users[product])
        if role is None:
            undecided.append(output)
        else:
            roles[product] = role

    ledger.each(study.rows(CbamOutput), decide)
    holding_metal = _outputs_holding_metal(study, roles, undecided)
    for output in undecided:
        product = name_key(output.product)
        is_on_the_way = product in holding_metal and bool(users[product])
        roles[product] = _inferred_role(ledger, output, roles, is_on_the_way=is_on_the_way)
    return roles


def _stated_role(output: CbamOutput) -> OutputRole | None:
    """The role that `cn_code` or `cbam_role` gives."""
    if output.cn_code is None:
        return _role_in_column(output)
    scope = scope_of(output.cn_code)
    code = format_code(output.cn_code)
    if scope is CodeScope.OTHER_SECTOR:
        raise words.refusal("goods.other_sector", "cn_code", code=code)
    if scope is CodeScope.SCRAP:
        if output.cbam_role not in (None, "scrap"):
            raise words.refusal("goods.scrap_code_and_role", "cbam_role", name=output.product)
        return OutputRole.SCRAP
    if scope is CodeScope.OUTSIDE:
        # Such a code says only that it is no CBAM good. It may be ash, which bears nothing.
        return _role_in_column(output) or OutputRole.OTHER
    if is_iron_or_crude_steel(output.cn_code):
        raise words.refusal("goods.crude_steel", "cn_code", name=output.product, code=code)
    exact_code(output.cn_code)  # Refuses a code that is unknown or too short.
    if output.cbam_role is not None:
        raise words.refusal("goods.code_and_role", "cbam_role", name=output.product)
    if output.amount_in("t") is None:
        raise words.refusal("goods.needs_mass", "unit", name=output.product)
    return OutputRole.GOOD


def _role_in_column(output: CbamOutput) -> OutputRole | None:
    if output.cbam_role is None:
        return None
    if output.cbam_role in HEAT_MEDIA:
        return OutputRole.HEAT
    return OutputRole(output.cbam_role)


def _evident_role(
    ledger: Ledger, output: CbamOutput, users: Sequence[CbamFlow]
) -> OutputRole | None:
    """The role that follows from how an output is used, what it is called, or its unit."""
    if vocabulary.term("inputs.waste_gas").find(output.product):
        raise words.refusal("goods.waste_gas", "product", name=output.product)
    for row in users:
        if row.kind in _BY_USE:
            return _BY_USE[row.kind]
    if any(row.cbam_use == "scrap" for row in users):
        return OutputRole.SCRAP
    guess = _BY_NAME.guess(output.product)
    if guess is not None and not _is_electrolysed(ledger.study, output):
        remedy = words("goods.state_role")
        by_name = guess.accept(ledger.append, output.at, rule=RULE, remedy=remedy)
        return OutputRole(by_name.value)
    if output.unit.is_like("GJ"):
        is_power = output.unit.name.endswith("watt_hour")
        return OutputRole.ELECTRICITY if is_power else OutputRole.HEAT
    process = name_key(output.process)
    furnaces = (*ledger.study.rows(Baking), *ledger.study.rows(Calcining))
    has_furnace = any(name_key(row.process) == process for row in furnaces)
    if output.amount_in("t") is None or (has_furnace and not _has_potlines(ledger.study, process)):
        return OutputRole.OTHER
    return None


def _has_potlines(study: Study, process: str) -> bool:
    return any(name_key(row.process) == process for row in study.rows(CbamPotline))


def _is_electrolysed(study: Study, output: CbamOutput) -> bool:
    """The one output of a potroom is its metal, whatever it is called."""
    is_only_output = len(study.outputs_of(output.process)) == 1
    return is_only_output and _has_potlines(study, name_key(output.process))


def _outputs_holding_metal(
    study: Study, roles: Mapping[str, OutputRole], undecided: Sequence[CbamOutput]
) -> set[str]:
    """The keys of the undecided outputs whose process makes metal or takes it in.

    Each one that is found may bring metal to a further process, so this goes on until none is new.
    """
    metal_processes = {name_key(row.process) for row in study.rows(CbamPotline)}
    holding_metal: set[str] = set()
    while True:
        for row in study.rows(CbamFlow):
            if row.kind == "material" and _is_metal(study, row, roles, holding_metal):
                metal_processes.add(name_key(row.process))
        reached = {
            name_key(output.product)
            for output in undecided
            if name_key(output.process) in metal_processes
        }
        if reached == holding_metal:
            return holding_metal
        holding_metal = reached


def _is_metal(
    study: Study, row: CbamFlow, roles: Mapping[str, OutputRole], holding_metal: set[str]
) -> bool:
    if source := own_source(study, row):
        key = name_key(source.product)
        return key in holding_metal or roles[key] in (*METAL, OutputRole.SCRAP)
    if row.cn_code:
        return scope_of(row.cn_code) in (CodeScope.GOOD, CodeScope.SCRAP)
    is_scrap = row.cbam_use == "scrap" or vocabulary.term("inputs.material.scrap").find(row.name)
    return bool(is_scrap or _METAL_WORDS.find(row.name))


def _inferred_role(
    ledger: Ledger, output: CbamOutput, roles: Mapping[str, OutputRole], *, is_on_the_way: bool
) -> OutputRole:
    """The role of an output about which nothing is stated or evident, with a finding on it."""
    beside = [other for other in ledger.study.outputs_of(output.process) if other is not output]
    has_goods = any(roles[name_key(other.product)] is OutputRole.GOOD for other in beside)
    if is_on_the_way:
        role = OutputRole.INTERMEDIATE
    elif has_goods:
        role = OutputRole.SCRAP
    else:
        role = OutputRole.OTHER
    is_doubtful = has_goods or (role is OutputRole.OTHER and _METAL_WORDS.find(output.product))
    level: Level = "warning" if is_doubtful else "note"
    at = output.at.in_column("cn_code")
    ledger.append(words.finding(RULE, level, f"goods.taken_{role.value}", at, name=output.product))
    return role


def processes_within(study: Study, roles: Mapping[str, OutputRole]) -> set[str]:
    """The keys of the processes that make goods, and of all that give them metal, heat or fuel."""
    within = {
        name_key(output.process)
        for output in study.rows(CbamOutput)
        if roles[name_key(output.product)] in METAL
    }
    supplies = []
    for row in study.rows(CbamFlow):
        source = own_source(study, row)
        if source and roles[name_key(source.product)] in (OutputRole.HEAT, OutputRole.FUEL):
            supplies.append((name_key(row.process), name_key(source.process)))
    while True:
        suppliers = {supplier for user, supplier in supplies if user in within}
        if suppliers <= within:
            return within
        within |= suppliers
