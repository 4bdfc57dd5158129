"""A seeded sample of Cosmic Ray's changes to the code that calculates."""

import collections
import random
from pathlib import Path

import attrs
import parso
from cosmic_ray.ast import ast_nodes
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.provider import OperatorProvider

ROOT = Path(__file__).resolve().parents[2]
PACKAGES = ("engine", "builtin/iso14067/inventory", "builtin/iso14067/settlement")
SECTORS_FORMULAS = {
    "aluminium": (
        "allocation",
        "alloys",
        "carbon",
        "chemistry",
        "draft",
        "pfc",
        "potlines",
        "quality",
    ),
    "carton": ("annex_d", "board", "board_balance", "boxes", "draft", "papers"),
    "fabric": ("cloths", "hotspots", "quality", "routes"),
    "paper": ("books", "routes", "sheets"),
}
SLIPS = {
    "ReplaceBinaryOperator": "Add_Sub Sub_Add Mul_Div Div_Mul Pow_Mul FloorDiv_Mul Mod_Mul "
    "BitOr_BitAnd BitAnd_BitOr",
    "ReplaceComparisonOperator": "Eq_NotEq NotEq_Eq Is_IsNot IsNot_Is "
    "Lt_LtE Lt_Gt LtE_Lt LtE_GtE Gt_GtE Gt_Lt GtE_Gt GtE_LtE",
    "ReplaceUnaryOperator": "Delete_Not Delete_USub",
}
"""Slips that a person could make. Shifting a float by bits would only flatter the figure."""
OPERATORS = (
    *(f"{family}_{slip}" for family, slips in SLIPS.items() for slip in slips.split()),
    "AddNot",
    "NumberReplacer",
    "ReplaceAndWithOr",
    "ReplaceOrWithAnd",
    "ReplaceTrueWithFalse",
    "ReplaceFalseWithTrue",
    "ReplaceBreakWithContinue",
    "ReplaceContinueWithBreak",
    "ZeroIterationForLoop",
)


@attrs.frozen
class Change:
    path: Path
    line: int
    statement: range
    """The lines from the start of its statement to the change."""
    source: str
    """The whole module, changed."""

    @property
    def module(self):
        return "/".join(self.path.parts[-2:])

    @property
    def text(self):
        """The changed line, however the operator spaced it."""
        return " ".join(self.source.splitlines()[self.line - 1].split())


def targets():
    paths = [path for name in PACKAGES for path in (ROOT / "core/src/cfp" / name).rglob("*.py")]
    for sector, modules in SECTORS_FORMULAS.items():
        paths += [ROOT / f"plugins/cfp_{sector}/src/cfp_{sector}/{name}.py" for name in modules]
    return sorted(paths)


def sample(seed, size):
    """Each place in the code is as likely as any other, however many changes it allows."""
    chance = random.Random(seed)
    places = [place for path in targets() for place in _places(path)]
    print(f"{len(places)} places in {len(targets())} modules")
    return [_made(*chance.choice(place)) for place in chance.sample(places, size)]


def _places(path):
    nodes = list(ast_nodes(parso.parse(path.read_text("utf-8"))))
    places = collections.defaultdict(list)
    for name in OPERATORS:
        operator = OperatorProvider()[name]()
        found = [(node, span) for node in nodes for span in operator.mutation_positions(node)]
        for occurrence, (node, span) in enumerate(found):
            if not _is_signature(node):
                places[span].append((path, operator, occurrence, node, span[0][0]))
    return [places[span] for span in sorted(places)]


def _is_signature(node):
    """An annotation, or the star before keyword arguments, which is taken for a product."""
    if node.parent.type == "parameters":
        return True
    while node.parent is not None:
        before = node.get_previous_sibling()
        if before == "->" or (before == ":" and node.parent.type in ("tfpdef", "annassign")):
            return True
        node = node.parent
    return False


def _made(path, operator, occurrence, node, line):
    while node.parent.type not in ("suite", "file_input"):
        node = node.parent
    source = mutate_code(path.read_text("utf-8"), operator, occurrence)
    return Change(path, line, range(node.start_pos[0], line + 1), source)
