"""One CN code has one production process (Regulation 2025/2547, art. 4(6))."""

import attrs

from cfp.sector import Activity, Study, name_key
from cfp_aluminium.potlines import with_metal
from cfp_cbam.codes import DIGITS, CodeScope, scope_of
from cfp_cbam.tables import CbamFlow, CbamOutput

# What stands between the names of processes that have become one.
JOINT = " + "


def code_of(product: CbamOutput) -> str | None:
    """The code of an output that is a CBAM good."""
    if product.cn_code and scope_of(product.cn_code) is CodeScope.GOOD:
        return product.cn_code[:DIGITS]
    return None


def complete_study(study: Study) -> Study:
    """The study as CBAM sees it. A footprint's choice of stages has no bearing here."""
    settings = attrs.evolve(study.settings, stages=None, product=_main_product(study))
    study = with_metal(attrs.evolve(study, settings=settings))
    return _with_joint_processes(study)


def _main_product(study: Study) -> str | None:
    """Scrap, power and anodes do not compete with the one good that leaves the plant."""
    if study.settings.product and study.output(study.settings.product):
        return study.settings.product
    used = {name_key(row.name) for row in study.rows(CbamFlow)}
    goods = [row.product for row in study.rows(CbamOutput) if code_of(row)]
    final = [name for name in goods if name_key(name) not in used] or goods
    return final[0] if len(final) == 1 else None


def _with_joint_processes(study: Study) -> Study:
    """Processes that make the same code become one, under all their names.

    What one of them hands to the other then stays inside the process, and the split by mass gives
    every tonne that leaves it the same emissions.
    """
    names = _joint_names(study)
    if not names:
        return study
    tables = {}
    for table, rows in study.tables.items():
        renamed = []
        for row in rows:
            if isinstance(row, CbamFlow | CbamOutput) and name_key(row.process) in names:
                row = attrs.evolve(row, step=row.process)
            if isinstance(row, Activity | CbamOutput) and name_key(row.process) in names:
                row = attrs.evolve(row, process=names[name_key(row.process)])
            renamed.append(row)
        tables[table] = tuple(renamed)
    return attrs.evolve(study, tables=tables)


def _joint_names(study: Study) -> dict[str, str]:
    """The new name of each process that is joined with another, by the key of its old one."""
    typed_names: dict[str, str] = {}
    groups: dict[str, set[str]] = {}
    first_maker: dict[str, str] = {}
    for row in study.rows(CbamOutput):
        process = name_key(row.process)
        typed_names.setdefault(process, row.process)
        groups.setdefault(process, {process})
        if code := code_of(row):
            first_maker.setdefault(code, process)
            together = groups[process] | groups[first_maker[code]]
            groups.update(dict.fromkeys(together, together))
    return {
        process: JOINT.join(name for key, name in typed_names.items() if key in group)
        for process, group in groups.items()
        if len(group) > 1
    }
