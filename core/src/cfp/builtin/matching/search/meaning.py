"""What a whole name means, with its brackets, grades and codes."""

import re
from collections.abc import Mapping, Sequence

import attrs

from cfp.builtin.matching.search.run_meaning import SHAPE, Meaning, RunReader
from cfp.builtin.matching.search.segments import Run, Segmenter, known_words
from cfp.builtin.matching.search.spelling import has_chinese, key, plain
from cfp.builtin.matching.search.vocabulary import Thing, Vocabulary

LONGEST_NAME = 200

_REWRITES = [
    # A database's name: "market for sodium hydroxide {GLO} | Cut-off".
    (re.compile(r"^market (?:group )?for |[{|].*"), ""),
    # "纸箱用淀粉" is starch, and so is "starch for cartons".
    (
        re.compile(r"^[\u3400-\u9fff]{2,8}?用(?![量料途于户])(?=[\u3400-\u9fffa-z])| for [a-z ]+"),
        "",
    ),
    # A dye is named by its class, its shade and its colour.
    (
        re.compile(
            r"(分散|活性|酸性|直接|还原|硫化|阳离子)[嫩艳深浅翠金大桃宝湖藏军草橄榄荧光]{0,3}"
            r"[黑红黄蓝绿灰棕紫橙青][棕玉莲]?色?(?![\u3400-\u9fff])"
        ),
        r"\1染料 ",
    ),
    (re.compile(r"[+-] ?(?:\d+ ?%? ?gf|gf ?\d+)"), "(玻纤)"),
    (re.compile(r"(分散|活性|酸性|直接)(?:元青|藏青|红玉|士林)"), r"\1染料 "),
    # Bought scrap goes by its metal, whatever it once was.
    (re.compile(r"废[旧杂]?(铝|铜|钢|铁)(?![灰渣泥])[\u3400-\u9fff]*"), r"废\1"),
    (re.compile(r"\d*cr(?:1\d|2\d)(?:ni\d+\w*|(?![a-z\d]))"), "不锈钢"),
    # In "ABS PA-757" the letters begin a maker's code.
    (re.compile(r"(?<=[a-z] )[a-z]{2,3}-\d{3,}|(?<![a-z])pa-?7\d\d[a-z]?"), ""),
    # A grade says which thing a clipped word means: 丁苯1502 is the rubber, and no latex.
    (re.compile(r"(线[性型]|[高低]压)(?= ?[a-z]{0,4}-?\d{4})"), r"\1聚乙烯 "),
    (re.compile(r"(丁苯|丁腈|顺丁|氯丁|丁基)(?= ?[a-z]{0,3}\d{3,4})"), r"\1橡胶 "),
    (re.compile(r"(环氧|酚醛|醇酸|不饱和)(?= ?[a-z]?-?\d|$)"), r"\1树脂 "),
    (re.compile(r"(?<![a-z])p[.· ]?[ocs] ?[345]2\.5r?(?!.*水泥)"), " 水泥 "),
    (re.compile(r"牛皮(?= ?\d{2,3} ?(?:g|克))"), "牛皮纸"),
    # A blend with a yarn count, and not the two counts of a cloth, is yarn.
    (
        re.compile(r"^(?:t/?c|cvc|涤棉) ?(?:\d\d/\d\d )?\d\d ?(?:s|支) ?纱?$"),
        "棉混纺纱",
    ),
    # POY, FDY and DTY are polyester unless another fibre is named.
    (re.compile(r"(?:锦纶|尼龙|nylon|pa(?=6))[^,(]*?(?:poy|fdy|dty|长丝|弹丝)"), "锦纶长丝"),
]
_CHINESE_RUN = re.compile(r"[\u3400-\u9fff]{2,}")

_Read = Sequence[tuple[Run, Meaning | None]]


class NameReader:
    """Reads names with a vocabulary, and with any further things that it is given."""

    def __init__(self, vocabulary: Vocabulary, more: Mapping[str, Thing] | None = None) -> None:
        self._things = {**more, **vocabulary.things} if more else vocabulary.things
        self._wastes = vocabulary.wastes
        self._lists = vocabulary.lists
        self._segmenter = Segmenter(known_words(self._things, self._lists))
        self._runs = RunReader(self._things, self._lists)

    def meaning(self, name: str) -> Meaning | None:
        """None where the name is of nothing that the vocabulary knows."""
        if whole := self._things.get(key(name)):
            return Meaning(whole)
        text = plain(name[:LONGEST_NAME]).strip()
        for pattern, replacement in _REWRITES:
            text = pattern.sub(replacement, text)
        meaning = self._read(text, self._segmenter)
        if meaning or not has_chinese(text):
            return meaning
        backwards = attrs.evolve(self._segmenter, backwards=True)
        return self._read(text, backwards) or self._clipped(text) or self._by_last_noun(text)

    def _read(self, text: str, segmenter: Segmenter) -> Meaning | None:
        runs = segmenter.runs(text)
        meaning = self._of_runs([(run, self._runs.meaning(run)) for run in runs], has_chinese(text))
        if meaning and any(word.role == "recycled" for run in runs for word in run.words):
            recycled = self._runs.joint(meaning.thing, before="再生")
            return attrs.evolve(meaning, thing=recycled or meaning.thing, recycled=True)
        return meaning

    def _clipped(self, text: str) -> Meaning | None:
        """Stores leave out a noun that goes without saying: 道林 is 道林纸, and 低弹 is 低弹丝."""
        runs = self._segmenter.runs(text)
        if any(word.thing and len(word.text) > 1 for run in runs for word in run.words):
            return None
        for found in _CHINESE_RUN.finditer(text):
            for noun in sorted(self._lists["left_out"]):
                whole = found[0] + noun
                if any(whole[-length:] in self._things for length in (3, 4)) and len(whole) > 2:
                    completed = text[: found.end()] + noun + text[found.end() :]
                    meaning = self._read(completed, self._segmenter)
                    if meaning and not meaning.shaped:
                        return attrs.evolve(meaning, exact=False)
        return None

    def _by_last_noun(self, text: str) -> Meaning | None:
        """Most films are plastic and most bags too, but not all: so this is never proposed."""
        found = _CHINESE_RUN.search(text)
        if found and not self._lists["wastes"].intersection(found[0]):
            for name in self._lists["usual"]:
                if name[-1] == found[0][-1]:
                    return Meaning(self._things[name], exact=False, aside=True)
        return None

    def waste(self, name: str) -> Meaning | None:
        """The class of a waste: hazardous if it says so, and else by the last word that tells."""
        text = key(name[:LONGEST_NAME])
        for denial in self._lists["not_hazardous"]:
            text = text.replace(denial, "")
        found = [
            (word in self._lists["hazardous"], text.rfind(word) + len(word), len(word), word)
            for word in self._wastes
            if word in text
        ]
        return Meaning(self._wastes[max(found)[-1]], exact=False) if found else None

    def _of_runs(self, read: _Read, chinese: bool) -> Meaning | None:
        outside = [pair for pair in read if not pair[0].bracketed]
        if not chinese:
            # In English the first phrase is the thing: "hot rolling, steel" is no steel.
            outside = [(run, found) for run, found in outside if found or run.has_unknown][:1]
        known = [(run, found) for run, found in outside if found]
        if not known or any(self._is_noun(run) for run, found in outside if not found):
            return _from_brackets(read)
        main, meaning = min(known, key=lambda pair: (len(pair[0].text) < 2, pair[0].text.isascii()))
        for run, other in read:
            if run is not main:
                meaning = self._with_run(meaning, run, other)
        if any(self._is_negation(run) for run, _ in read):
            return attrs.evolve(meaning, aside=True) if meaning.thing is not SHAPE else None
        return None if meaning.thing is SHAPE else meaning

    def _is_noun(self, run: Run) -> bool:
        """Whether an unknown run is a noun of its own, as 泵 is in "硫酸 泵"."""
        return run.has_unknown and run.text[-1] in self._lists["noun_endings"]

    def _is_negation(self, run: Run) -> bool:
        return (run.words[0].text if run.text.isascii() else run.text) in self._lists["wastes"]

    def _with_run(self, meaning: Meaning, run: Run, other: Meaning | None) -> Meaning:
        """What a further run adds, as 水性 does in "油墨(水性)"."""
        joint = self._runs.joint(meaning.thing, before=run.text)
        if joint := joint or self._runs.joint(meaning.thing, after=run.text):
            return attrs.evolve(meaning, thing=joint)
        if other is None or other.thing is SHAPE:
            if other and meaning.thing.sort == "material" and not run.bracketed:
                return attrs.evolve(meaning, exact=False, shaped=True)
            unread = (run.shown,) if run.has_unknown else ()
            return attrs.evolve(meaning, unread=meaning.unread + unread)
        if refined := self._runs.refined(meaning, other.thing):
            return refined
        if run.bracketed and (meaning.thing.sort, other.thing.sort) == ("family", "substance"):
            # "絮凝剂(PAC)" says which; "油墨(甲苯)" only says what is in it.
            return other if meaning.thing.id.endswith("剂") or not meaning.thing.near else meaning
        if meaning.thing.id == "木材" and other.thing.id.endswith("浆"):
            return other  # The wood is what the pulp is made from.
        # Letters are a code, unless they name a second polymer of a blend.
        if run.text.isascii() and not (meaning.thing.made_of and other.thing.sort == "material"):
            return meaning
        if meaning.thing.sort == "substance" and other.thing.sort == "article":
            return meaning  # It is what the substance comes in.
        later_noun = not run.bracketed and other.thing.sort in ("family", "article")
        return attrs.evolve(other if later_noun else meaning, exact=False)


def _from_brackets(read: _Read) -> Meaning | None:
    for run, meaning in read:
        if meaning and run.bracketed and meaning.exact:
            return attrs.evolve(meaning, exact=False, aside=True)
    return None
