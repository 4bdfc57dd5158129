"""An indented bill of materials, in which a line's quantity is for one of its parent."""

import collections
import itertools
import re
from typing import NamedTuple

import attrs

from cfp.sector import first_few
from cfp_import.ledgers.interpreter.figures import FigureReader
from cfp_import.ledgers.interpreter.grid import DataLines
from cfp_import.ledgers.proposer.product_columns import has_header
from cfp_import.ledgers.recipes.decisions import Decisions
from cfp_import.ledgers.recipes.recipe import LineEffect, LineHeading, Recipe
from cfp_import.ledgers.recipes.roles import AMOUNTS, ColumnRole
from cfp_import.ledgers.tables import LedgerTable
from cfp_import.ledgers.text.cells import format_rows, tidy
from cfp_import.ledgers.text.units import is_unit_like
from cfp_import.ledgers.text.vocabulary import mentions


class _Parent(NamedTuple):
    """An assembly above the line that is being read."""

    depth: int
    quantity: float
    """How many of it one product holds."""


def with_levels(
    recipe: Recipe,
    table: LedgerTable,
    lines: DataLines,
    figures: FigureReader,
    decisions: Decisions,
) -> Recipe:
    """Count the lowest parts, each as often as one product holds it."""
    amount = recipe.position(*AMOUNTS)
    if amount is None:
        return recipe
    _doubt_versions(recipe, table, lines, decisions)
    factors = _per_one_parent(recipe, lines, figures)
    for row, loss in _losses(recipe, table, lines, figures, decisions).items():
        factors[row] = factors.get(row, 1.0) * (1 + loss)
    depths = _depths(recipe, lines)
    recipe = _with_products(recipe, lines, depths)
    parents = [row for row, below in itertools.pairwise(depths) if depths[below] > depths[row]]
    unit = recipe.position(ColumnRole.UNIT)
    if any(unit is None or not is_unit_like(tidy(lines.rows[row][unit]), "pcs") for row in parents):
        # The parts of 35 g of an assembly may be for those 35 g, or for one gram.
        decisions.doubt("levels", table.at)
        return attrs.evolve(recipe, line_factors=factors)

    above = [_Parent(depth=-1, quantity=1.0)]
    for row, depth in depths.items():
        above = [parent for parent in above if parent.depth < depth]
        factors[row] = factors.get(row, 1.0) * above[-1].quantity
        count = figures.leniently(lines.rows[row][amount])
        if count is None:
            count = 1.0
        above.append(_Parent(depth, factors[row] * count))
    if parents:
        decisions.notice("assemblies", table.at, rows=format_rows(parents))
    single_lines = dict.fromkeys(parents, LineEffect.ASSEMBLY) | dict(recipe.single_lines)
    return attrs.evolve(recipe, line_factors=factors, single_lines=single_lines)


def _doubt_versions(
    recipe: Recipe, table: LedgerTable, lines: DataLines, decisions: Decisions
) -> None:
    """Two versions of one product's bill would add up."""
    parents = recipe.positions(ColumnRole.PRODUCT, ColumnRole.PRODUCT_CODE)
    for position, column in recipe.columns.items():
        if not parents or not has_header(column, "version"):
            continue
        by_product = collections.defaultdict(set)
        for cells in lines.rows.values():
            version = tidy(cells[position])
            if version:
                by_product[" ".join(tidy(cells[parent]) for parent in parents)].add(version)
        products = [product for product, versions in by_product.items() if len(versions) > 1]
        if products:
            decisions.doubt("versions", table.at, names=first_few(products))


def _per_one_parent(recipe: Recipe, lines: DataLines, figures: FigureReader) -> dict[int, float]:
    """Some systems state a line's quantity for several of its parent, in a column of its own."""
    for position, column in recipe.columns.items():
        if mentions("headers.denominator", column.header):
            counts = zip(lines.rows, figures.column(lines.column(position)), strict=True)
            return {row: 1 / count for row, count in counts if count}
    return {}


def _losses(
    recipe: Recipe,
    table: LedgerTable,
    lines: DataLines,
    figures: FigureReader,
    decisions: Decisions,
) -> dict[int, float]:
    """Planning systems add a line's loss to its net amount. No loss is 100 % or more."""
    for position, column in recipe.columns.items():
        if not has_header(column, "loss"):
            continue
        texts = {row: tidy(cells[position]) for row, cells in lines.rows.items()}
        rates = {row: figures.leniently(text.rstrip("% ")) or 0.0 for row, text in texts.items()}
        bare = {row: rate for row, rate in rates.items() if not texts[row].endswith("%")}
        are_fractions = "%" not in column.header and max(bare.values(), default=0) < 1
        if any(rates.values()):
            decisions.notice("losses", table.at, header=column.header)
        losses = {row: rate / 100 for row, rate in rates.items()}
        if are_fractions:
            losses |= bare
        return losses
    return {}


def _with_products(recipe: Recipe, lines: DataLines, depths: dict[int, int]) -> Recipe:
    """A line of level 0 is the product of those below it."""
    name = recipe.position(ColumnRole.NAME)
    code = recipe.position(ColumnRole.CODE)
    if name is None or recipe.positions(ColumnRole.PRODUCT, ColumnRole.PRODUCT_CODE):
        return recipe
    headings = dict(recipe.headings)
    for row in (row for row, depth in depths.items() if depth == 0):
        cells = {ColumnRole.PRODUCT: tidy(lines.rows[row][name])}
        if code is not None:
            cells[ColumnRole.PRODUCT_CODE] = tidy(lines.rows[row][code])
        headings[row] = LineHeading(cells)
    return attrs.evolve(recipe, headings=headings)


def _depths(recipe: Recipe, lines: DataLines) -> dict[int, int]:
    """Levels are written 1, 2, 2 or .1, ..2, ..2 or 1, 1.1, 1.2 or +, ++, ++."""
    position = recipe.position(ColumnRole.LEVEL)
    if position is None:
        return {}
    texts = {row: re.sub(r"^0\.", ".", tidy(cells[position])) for row, cells in lines.rows.items()}
    is_outline = any(re.fullmatch(r"\d+(\.\d+)+", text) for text in texts.values())
    depths = {}
    for row, text in texts.items():
        number = re.search(r"\d+", text)
        if is_outline:
            depths[row] = 0 if text == "0" else text.count(".") + 1
        elif number:
            depths[row] = int(number[0])
        elif text:
            depths[row] = len(text)
    return depths
