"""The factors that the last period used: which have newer figures, and which have expired."""

import collections
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import attrs

import cfp
from cfp import StudyError
from cfp.extension import Form, library_of
from cfp.sector import Entry, Factor, Library, Period, Phrase, name_key
from cfp_import.periods.form_rows import period_of, rows_of
from cfp_import.periods.kept_cells import file_name


@attrs.frozen(kw_only=True)
class NewerFactor:
    """A published figure that is newer than the one that the last period used.

    `PeriodChanges.newer_factors` lists these.

    Attributes:
        name: What the factor is of.
        before: The factor that the last period used.
        after: The newer one.
        cell: What to write in the column `factor` to use it. It is blank where cfp takes the
            newer figure by itself.
    """

    name: Phrase
    before: Factor
    after: Factor
    cell: str


def _factors_used(last: Form, folder: Path) -> list[Factor] | None:
    """The factors of all its products. None where the study cannot be calculated."""
    used: dict[str, Factor] = {}
    try:
        for footprint in cfp.calculate_all(cfp.build(last.to_dict(), folder=folder)):
            used |= {part.line.factor.key: part.line.factor for part in footprint.lines}
    except StudyError:
        return None
    return list(used.values())


def expired_files(last: Form, folder: Path, period: Period) -> frozenset[str]:
    """Suppliers' files that have run out. The check warns of any that this cannot see."""
    cells = (str(row.get("factor", "")) for rows in last.tables.values() for row in rows)
    # Most studies name no file at all, and are spared the calculation.
    if not any(map(_may_name_a_file, cells)):
        return frozenset()
    names = set()
    for factor in _factors_used(last, folder) or ():
        supplied = factor.supplied
        if supplied and supplied.valid_until and supplied.valid_until <= period.start:
            names.add(file_name(supplied.file))
    return frozenset(names)


def find_newer_factors(last: Form, form: Form, folder: Path) -> tuple[NewerFactor, ...] | None:
    """None where the last study, which lies in `folder`, cannot be calculated."""
    used = _factors_used(last, folder)
    if used is None:
        return None
    library = library_of(form.standard, form.edition)
    defaults = _newer_defaults(used, library_of(last.standard, last.edition), library)
    return (*defaults, *_newer_publications(used, form, library))


def _may_name_a_file(cell: str) -> bool:
    _, _, suffix = file_name(cell).rpartition(".")
    return "." in cell and suffix.isalpha()


def _newer_publications(
    used: Sequence[Factor], form: Form, library: Library
) -> Iterator[NewerFactor]:
    period = period_of(form)
    if period is None:
        return
    entries = _all_entries(library)
    entry_of = {factor.key: entry for entry in entries for factor in entry.factors}
    namesakes = collections.defaultdict(list)
    for entry in entries:
        namesakes[name_key(entry.name.zh), entry.group].append(entry)
    named_ids = _named_entries(form, library)

    def years_off(factor: Factor) -> int:
        return abs((factor.year or 0) - period.year)

    for before in used:
        entry_used = entry_of.get(before.key)
        if before.provenance not in ("library", "pack") or entry_used is None:
            continue
        later = list(
            _later_figures(before, namesakes[name_key(entry_used.name.zh), entry_used.group])
        )
        if not later:
            continue
        # As in a calculation, the figure that counts is the one nearest to the period.
        after, entry = min(later, key=lambda figure: years_off(figure.factor))
        if entry is entry_used:
            if years_off(after) < years_off(before):
                yield NewerFactor(name=entry_used.name, before=before, after=after, cell="")
        elif entry_used.id in named_ids:
            cell = f"{entry.name.render(form.lang)} [{entry.id}]"
            yield NewerFactor(name=entry_used.name, before=before, after=after, cell=cell)


class _PublishedFigure(NamedTuple):
    factor: Factor
    entry: Entry


def _later_figures(factor: Factor, entries: Sequence[Entry]) -> Iterator[_PublishedFigure]:
    """The figures in these entries that are for the factor's region, and for a later year."""
    if factor.year is None:
        return
    for entry in entries:
        for other in entry.factors:
            if (other.year or 0) > factor.year and other.region == factor.region:
                yield _PublishedFigure(other, entry)


def _newer_defaults(used: Sequence[Factor], old: Library, new: Library) -> Iterator[NewerFactor]:
    """A new period takes the newest edition of the defaults, which may have other fuel supplies."""
    keys = {factor.key for factor in used}
    for fuel in old.fuels.values():
        before = fuel.supply
        if fuel.id not in new.fuels:
            continue
        after = new.fuels[fuel.id].supply
        if before and after and before.key in keys and before.quantity != after.quantity:
            keys.remove(before.key)
            yield NewerFactor(name=after.name, before=before, after=after, cell="")


def _all_entries(library: Library) -> list[Entry]:
    packed = (entry for pack in library.packed().values() for entry in pack.values())
    return [*library.entries.values(), *packed]


def _named_entries(form: Form, library: Library) -> set[str]:
    """The ids of the entries that the study still names."""
    rows = (row for row_class in form.row_classes() for row in rows_of(form, row_class))
    cells = {str(row.cells["factor"]) for row in rows if "factor" in row.cells}
    entries = (library.entry(cell) or library.pack_entry(cell) for cell in cells)
    return {entry.id for entry in entries if entry}
