"""What `cfp import-factors` prints."""

from cfp.extension import render
from cfp.sector import Block, Bullets, Document, Facts, Language, Paragraph, Phrase, joined
from cfp_import.databases.factor_rows import tier_of
from cfp_import.databases.gases import co2e
from cfp_import.databases.model import FactorImport, Skipped
from cfp_import.translations import words


def document(outcome: FactorImport) -> Document:
    """All that was left out, by reason, and last the counts, where a terminal still shows them."""
    reasons: dict[str, list[Skipped]] = {}
    for item in outcome.left_out:
        reasons.setdefault(item.reason, []).append(item)
    blocks: list[Block] = []
    for items in sorted(reasons.values(), key=len, reverse=True):
        blocks.append(
            Paragraph(words("databases.left_out_for", count=len(items), why=items[0].why))
        )
        blocks.append(Bullets(tuple(map(_describe, items))))
    counts = {
        "factors": len(outcome.results),
        "incomplete": sum(result.incomplete for result in outcome.results),
        "left_out": len(outcome.left_out),
    }
    facts = [(words(f"databases.{key}"), f"{count:,}") for key, count in counts.items()]
    blocks.append(Facts(tuple(facts)))
    blocks += [Paragraph(notice) for notice in outcome.notices]
    return Document(title=words("databases.title"), blocks=tuple(blocks))


def _describe(item: Skipped) -> Phrase:
    name = item.identity.name
    if item.identity.id:
        name += f" [{item.identity.id}]"
    return joined(name, item.detail, between=": ")


def as_json(outcome: FactorImport, lang: Language) -> dict[str, object]:
    """Each factor as one figure in kgCO2e with AR6's GWP100, and each dataset that gave none."""
    return {
        "factors": [
            {
                "name": result.identity.name,
                "id": result.identity.id,
                "version": result.identity.version,
                "region": result.identity.region,
                "year": result.identity.year,
                "value": co2e(result.gases),
                "unit": f"kgCO2e/{result.per}",
                "tier": tier_of(result),
                "incomplete": result.incomplete,
                "caveats": [render(caveat, lang) for caveat in result.caveats],
            }
            for result in outcome.results
        ],
        "left_out": [
            {
                "name": item.identity.name,
                "id": item.identity.id,
                "reason": item.reason,
                "message": render(item.why, lang),
                "detail": render(item.detail, lang),
            }
            for item in outcome.left_out
        ],
        "notices": [render(notice, lang) for notice in outcome.notices],
    }
