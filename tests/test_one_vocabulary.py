"""Words that give a name its meaning are data in a vocabulary, and stand nowhere in Python."""

import ast
import re
from pathlib import Path

import pytest

from cfp.base.term_files import CORE_TERMS, entry_of, keys_in
from cfp.sector import Vocabulary

ROOT = Path(__file__).parent.parent
PACKAGES = [ROOT / "core/src/cfp", *sorted(ROOT.glob("plugins/*/src/cfp_*"))]
PACKAGES = [package for package in PACKAGES if (package / "__init__.py").exists()]
SOURCES = {
    path.relative_to(package.parent).as_posix(): path
    for package in PACKAGES
    for path in package.rglob("*.py")
}
TERMS = [folder for package in PACKAGES for folder in package.rglob("terms") if folder.is_dir()]

DECLARATIONS = {"column", "Table", "Text", "ChoiceCell", "Standard", "Stage", "Rule"}
"""They declare what a thing is called, or what cfp says. A name is compared with them whole."""

SYNTAX = set(
    "年月日份度至到"  # dates
    "〇零一二三四五六七八九十百千万亿"  # numerals
    "吨克公斤件张令每元美"  # units
    "\u4e00\u9fff\u3400"  # the ends of the range of Chinese characters
)
"""A text with no other Chinese than this reads or writes a date, a number or a unit."""

ALLOWED = {
    "cfp/units/": "the spellings of units and gases, each of which has one exact meaning",
    "/tables.py": "a sector's columns, declared through helpers of its own",
    "cfp/model/cells.py": "the spellings of yes and no, and of a unit with its gas",
    "cfp/model/raw.py": "the spellings of a blank",
    "cfp/model/stages.py": "the names of sets of stages",
    "cfp/base/names.py": "characters that spelling hints must not alter; the vocabulary imports it",
    "builtin/studies/name_lookup.py": "the name of the key that states the format",
    "builtin/studies/text_file.py": "characters that tell one encoding from another",
    "study_sheets/headers.py": "the syntax of a unit in a header",
    "rendering/typesetting.py": "typesetting a unit",
    "library/data_files.py": "citations that cfp writes",
    "cfp_app/pages/remedies.py": "cfp's own messages",
    "cfp_app/studies/folder.py": "the name of a file that cfp writes",
}
"""By a part of a file's path, with the reason. None of them infers anything from a name."""

_CHINESE = re.compile("[\u3400-\u9fff]")


def chinese_words(source):
    """Each text with Chinese words that is neither a docstring nor part of a declaration."""
    waiting = [ast.parse(source)]
    while waiting:
        node = waiting.pop()
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            if set(_CHINESE.findall(node.value)) - SYNTAX:
                yield node.lineno, node.value
        elif not _is_docstring(node) and not _is_declaration(node):
            waiting.extend(ast.iter_child_nodes(node))


def _is_docstring(node):
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _is_declaration(node):
    if isinstance(node, ast.Assign):
        return getattr(node.targets[0], "id", "").endswith("_ALIASES")
    return isinstance(node, ast.Call) and getattr(node.func, "id", "") in DECLARATIONS


def found_in(name):
    text = SOURCES[name].read_text("utf-8")
    return list(chinese_words(text)) if _CHINESE.search(text) else []


def test_no_chinese_word_is_sought_from_python():
    found = [
        f"{name}:{line}: {text[:40]}"
        for name in SOURCES
        if not any(part in name for part in ALLOWED)
        for line, text in found_in(name)
    ]
    assert not found, "Move these into terms/*.toml:\n" + "\n".join(sorted(found))


@pytest.mark.parametrize("part", ALLOWED)
def test_an_exception_is_still_needed(part):
    assert any(found_in(name) for name in SOURCES if part in name)


@pytest.mark.parametrize(
    ("source", "is_found"),
    [
        ('re.search("water|水", name)', True),
        ('"合计" in name', True),
        ('WORDS = ("自产", "自发")', True),
        ('f"{prefix}蒸汽"', True),
        ('"""Such as 合计."""', False),
        ('column(TEXT, "名称", "Name.", "名称。")', False),
        (r're.compile(r"\d+年\d+月")', False),
    ],
)
def test_what_counts_as_a_word_in_python(source, is_found):
    assert bool(list(chinese_words(source))) == is_found


@pytest.mark.parametrize("folder", TERMS, ids=lambda folder: folder.parent.name)
def test_each_term_finds_its_own_words_and_examples(folder):
    vocabulary = Vocabulary(folder)
    wrong = []
    for key in keys_in(vocabulary.folder):
        term, entry = vocabulary.term(key), entry_of(key, vocabulary.folders)
        wrong += [(key, name) for name in entry.examples if not term.find(name)]
        wrong += [(key, name) for name in entry.counterexamples if term.find(name)]
        wrong += [(key, word) for word in entry.words if not term.find(word)]
    assert not wrong


def test_each_term_that_the_code_names_exists():
    for package in PACKAGES:
        folders = [CORE_TERMS, *(folder for folder in TERMS if package in folder.parents)]
        known = {key for folder in folders for key in keys_in(folder)}
        texts = (path.read_text("utf-8") for path in package.rglob("*.py"))
        named = {key for text in texts for key in re.findall(r'\.term\("([\w.]+)"\)', text)}
        assert named <= known
