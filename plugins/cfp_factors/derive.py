"""Works out the stand-ins by class, and which published figures disagree, from the shipped entries.

Run `python plugins/cfp_factors/derive.py` after changing a pack. It writes `classes.csv`,
`rivals.csv` and the core's `material_rivals.csv`. A stand-in that has been released keeps its
value: give a new figure a new id.
"""

import csv
import functools
import re
import statistics
from collections.abc import Iterator
from pathlib import Path

from cfp.builtin.matching.search.vocabulary import KnownThing, shipped_vocabulary
from cfp.extension import Candidate, FactorSearch, find_standard, library_of, render
from cfp.sector import Factor

DATA = Path(__file__).parent / "src" / "cfp_factors" / "data"
LIBRARY_RIVALS = Path(__file__).parents[2] / "core/src/cfp/builtin/library/data/material_rivals.csv"
RIVALS_SINCE = "1.2"
LANGUAGES = ("en", "zh")

CLASSES = {
    "organic": ("Organic chemicals", "有机化学品"),
    "inorganic": ("Inorganic chemicals", "无机化学品"),
    "preparation": (
        "Coatings, inks, glues and auxiliaries",
        "涂料、油墨、胶粘剂及助剂",
    ),
    "plastic": ("Plastics, resins and their products", "塑料、树脂及其制品"),
    "rubber": ("Rubber", "橡胶"),
    "steel": ("Iron, steel and their products", "钢铁及其制品"),
    "metal": ("Other common metals and their products", "常用有色金属及其制品"),
    "mineral": ("Minerals", "天然矿物"),
    "ceramic": (
        "Cement, lime, glass and other mineral products",
        "水泥、石灰、玻璃等非金属矿物制品",
    ),
    "paper": ("Paper, wood and their products", "纸、木材及其制品"),
    "fibre": ("Fibres and yarns", "纤维与纱线"),
    "food": ("Farm produce and food", "农产品与食品"),
    "electronic": ("Electronic components", "电子元器件"),
    "machine": ("Machines and their parts", "机械设备及零部件"),
}
_OF_PURE_SUBSTANCES = ("organic", "inorganic")
PERCENTILE = 80
"""Cautious: four in five of a class's materials lie below its stand-in."""
DISAGREEMENT = 1.5
_OTHER_PRODUCT = re.compile(r"recover|electric.arc|electronic|99\.99|excl\.|scrap|from cans", re.I)
"""Entries that differ because they are for another route or grade, and not by their source."""
_UNSPECIFIED = {
    "tw-polyamide-6-nylon-6": ("tw-polyamide-nylon-chips", "fr-nylon"),
    "tw-sulfuric-acid-98": ("tw-concentrated-sulfuric-acid",),
    "fr-sulfuric-acid": ("tw-concentrated-sulfuric-acid",),
}
"""Figures that do not say which kind they are for, and so may be for this one."""

LIBRARY = library_of(find_standard("iso14067"))
SEARCH = FactorSearch(LIBRARY)
PACK_OF = {entry: pack for pack, entries in LIBRARY.packed().items() for entry in entries}


def published_factors(thing: KnownThing) -> list[Candidate]:
    """The factors by mass that are for this very thing, the proposal first."""
    candidates = SEARCH.find(thing.id, "kg", "material", 50, converts=True)
    return [
        candidate
        for candidate in candidates
        if candidate.closeness == "same" and candidate.group == "material" and candidate.unit_fits
    ]


def per_pure_kg(factor: Factor) -> float:
    """Its kgCO2e for a kilogram of the substance, without any water."""
    return factor.per_kg / (factor.concentration or 1)


def things() -> list[KnownThing]:
    return list(dict.fromkeys(shipped_vocabulary().things.values()))


def class_rows() -> Iterator[dict[str, object]]:
    """Each thing that is not recycled counts once, with its first published factor."""
    rules = shipped_vocabulary().rules
    virgin = [thing for thing in things() if not thing.id.startswith((rules.recycled, rules.scrap))]
    for class_id, (en, zh) in CLASSES.items():
        members: dict[str, float] = {}
        for thing in (thing for thing in virgin if thing.material_class == class_id):
            if best := next(filter(_is_no_estimate, published_factors(thing)), None):
                members[best.id] = per_pure_kg(best.factor)
        figures = sorted(members.values())
        percentile = statistics.quantiles(figures, n=100, method="inclusive")[PERCENTILE - 1]
        concentration = 100 if class_id in _OF_PURE_SUBSTANCES else ""
        yield {
            "id": f"class-{class_id}",
            "en": f"{en} (stand-in by class)",
            "zh": f"{zh}（类别粗估）",
            "value": f"{percentile:.3g}",
            "concentration": concentration,
            "count": len(figures),
            "low": f"{figures[0]:.3g}",
            "high": f"{figures[-1]:.3g}",
            "holds": " ".join(sorted(filter(None, {_pack_to_credit(entry) for entry in members}))),
            "members": " ".join(members),
        }


def _is_no_estimate(candidate: Candidate) -> bool:
    return PACK_OF.get(candidate.id) != "estimates"


def _pack_to_credit(entry_id: str) -> str:
    """The pack whose licence asks for a credit. The core's French and British entries ask too."""
    pack = PACK_OF.get(entry_id) or {"fr": "ademe", "uk": "desnz"}.get(entry_id[:2], "")
    return pack if pack in ("taiwan", "ademe", "tiangong", "desnz") else ""


@functools.cache
def disagreeing_pairs() -> list[tuple[str, str]]:
    """The ids of an entry and of a figure that is far from it."""
    pairs: dict[tuple[str, str], None] = {}
    for thing in things():
        candidates = [
            candidate
            for candidate in published_factors(thing)
            if not _OTHER_PRODUCT.search(render(candidate.name, "en"))
        ]
        for candidate in candidates:
            for other in filter(_is_no_estimate, candidates):
                if _disagree(candidate.factor, other.factor):
                    pairs[candidate.id, other.id] = None
    for entry_id, others in _UNSPECIFIED.items():
        for other in others:
            pairs[entry_id, other] = None
            pairs[other, entry_id] = None
    return list(pairs)


def rival_rows() -> Iterator[dict[str, str]]:
    for entry_id, other in disagreeing_pairs():
        if entry_id in PACK_OF:
            yield {"id": entry_id, "pack": PACK_OF.get(other, ""), "rival": other}


def library_rival_rows() -> Iterator[dict[str, object]]:
    """Each has its whole figure, so that the core's results do not hang on what is installed."""
    for entry_id, other in disagreeing_pairs():
        if entry_id in PACK_OF:
            continue
        (factor,) = (LIBRARY.entry(other) or LIBRARY.pack_entry(other)).factors
        texts = {"name": factor.name, "source": factor.source, "credit": factor.credit}
        yield {
            "edition": RIVALS_SINCE,
            "id": entry_id,
            "rival": other,
            "value": factor.quantity.value,
            "unit": factor.quantity.unit.text,
            "concentration": factor.concentration or "",
            **{f"{part}_{lang}": render(texts[part], lang) for part in texts for lang in LANGUAGES},
        }


def _disagree(factor: Factor, other: Factor) -> bool:
    """A solution cannot be set against a figure whose concentration is unknown."""
    shares = (factor.concentration, other.concentration)
    if None in shares and any(share and share < 1 for share in shares):
        return False
    ratio = per_pure_kg(other) / per_pure_kg(factor)
    return max(ratio, 1 / ratio) > DISAGREEMENT


def write(path: Path, rows: list[dict]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


if __name__ == "__main__":
    write(DATA / "classes.csv", list(class_rows()))
    write(DATA / "rivals.csv", list(rival_rows()))
    write(LIBRARY_RIVALS, list(library_rival_rows()))
