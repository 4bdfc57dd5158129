"""The packs: each is a file in `data`, with its title, licence and credit in `words/packs.toml`."""

import functools
from collections.abc import Iterator
from pathlib import Path

import attrs

from cfp.extension import FactorPack, find_standard, library_of
from cfp.sector import (
    Entry,
    Factor,
    Phrase,
    Text,
    Tier,
    Translations,
    joined,
    read_data,
)

_HERE = Path(__file__).parent
words = Translations(_HERE / "words")

_TIERS: dict[str, Tier] = {"CN": "mainland", "TW": "regional", "Asia": "regional"}
_COVERAGE = {"waste": "treatment"}
_SENTENCES = Text(" ", "")


@attrs.frozen
class PackSource:
    """A pack's id, and the cells that all its rows share."""

    id: str
    shared: dict[str, str] = attrs.field(factory=dict)

    def pack(self) -> FactorPack:
        """The pack, whose rows are read only when they are asked for."""
        return FactorPack(
            id=self.id,
            title=words(f"packs.{self.id}_title"),
            licence=words(f"packs.{self.id}_licence"),
            credit=words(f"packs.{self.id}_credit"),
            entries=self._entries,
        )

    def _entries(self) -> Iterator[Entry]:
        for row in self._rows():
            name = Text(row["en"], row["zh"])
            factor = self._factor(row)
            if rivals := _rivals_by_id().get(row["id"]):
                factor = factor.with_rivals(
                    _factor_in(rival["pack"], rival["rival"]) for rival in rivals
                )
            yield Entry(
                id=row["id"],
                name=name,
                group=row["group"],
                factors=(factor,),
                aliases=_names(row.get("aliases", "")),
                stands_for=_names(row.get("stands_for", "")),
                is_estimate=self.id == "estimates",
            )

    def _rows(self) -> Iterator[dict[str, str]]:
        for cells in _data(self.id):
            yield self._with_shared_cells(cells)

    def _with_shared_cells(self, cells: dict[str, str]) -> dict[str, str]:
        """A row without its blank cells, so that a shared one stands in for each."""
        return self.shared | {column: cell for column, cell in cells.items() if cell}

    def credited_factor(self, entry_id: str) -> Factor:
        """One entry's factor, for showing beside another pack's."""
        cells = next(cells for cells in _data(self.id) if cells["id"] == entry_id)
        factor = self._factor(self._with_shared_cells(cells))
        return attrs.evolve(factor, credit=words(f"packs.{self.id}_credit"))

    def _factor(self, row: dict[str, str]) -> Factor:
        tier = _tier(row)
        basis = "secondary" if tier == "mainland" else "proxy"
        year = int(row["year"]) if "year" in row else None
        # A stand-in by class cites the number of figures that it was worked out from.
        source = row.get("source", row.get("count", ""))
        return Factor.of(
            float(row["value"]),
            row["unit"],
            words(f"packs.{self.id}_source", row=Text(source, row.get("source_zh", source))),
            f"{self.id}:{row['id']}",
            name=Text(row["en"], row["zh"]),
            year=year,
            region=row.get("region", ""),
            uncertainty=_number(row, "uncertainty"),
            basis=basis,
            checked=row.get("checked", ""),
            tier=tier,
            covers=_COVERAGE.get(row["group"], "supply"),
            concentration=_number(row, "concentration", per=100),
            caveat=_caveat(row),
            leaves_out=_omissions(row.get("leaves_out", "")),
            credit=self._credit(row),
        )

    def _credit(self, row: dict[str, str]) -> Phrase:
        """A figure that is worked out from other packs' carries their credits too."""
        if "holds" not in row:
            return ""
        credits = [words(f"packs.{pack}_credit") for pack in (self.id, *row["holds"].split())]
        return joined(*credits, between=_SENTENCES)


@functools.cache
def _data(name: str) -> list[dict[str, str]]:
    return read_data(_HERE / "data" / f"{name}.csv")


def _number(row: dict[str, str], column: str, *, per: float = 1) -> float | None:
    if column not in row:
        return None
    return float(row[column]) / per


def _tier(row: dict[str, str]) -> Tier:
    if row["group"] in ("spend", "stand_in"):
        return "screening"
    if "proxy" in row:
        return "regional"
    return _TIERS.get(row["region"], "foreign")


@functools.cache
def _rivals_by_id() -> dict[str, list[dict[str, str]]]:
    rivals: dict[str, list[dict[str, str]]] = {}
    for row in _data("rivals"):
        rivals.setdefault(row["id"], []).append(row)
    return rivals


@functools.cache
def _factor_in(pack: str, entry_id: str) -> Factor:
    """A blank `pack` is the core's library."""
    if not pack:
        return library_of(find_standard("iso14067")).entries[entry_id].factors[0]
    return next(source for source in SOURCES if source.id == pack).credited_factor(entry_id)


def _names(cell: str) -> tuple[str, ...]:
    return tuple(filter(None, cell.split("|")))


def _caveat(row: dict[str, str]) -> Phrase:
    figures = {name: row[name] for name in ("count", "low", "high") if name in row}
    sentences = [words(f"caveats.{key}", **figures) for key in row.get("caveats", "").split()]
    if not sentences:
        return ""
    return joined(*sentences, between=_SENTENCES)


def _omissions(keys: str) -> Phrase:
    parts = [words(f"omissions.{key}") for key in keys.split()]
    if not parts:
        return ""
    return joined(*parts, between=Text(", ", "、"))


SOURCES = (
    PackSource("tiangong"),
    PackSource("building"),
    PackSource("literature"),
    PackSource("taiwan", {"region": "TW", "checked": "transcription"}),
    PackSource("ademe", {"region": "FR"}),
    PackSource("ceeio", {"region": "CN", "year": "2018", "caveats": "spend"}),
    PackSource("estimates", {"group": "material", "region": "CN", "proxy": "yes"}),
    PackSource("classes", {"group": "stand_in", "unit": "kgCO2e/kg", "caveats": "stand_in"}),
)
