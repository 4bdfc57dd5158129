"""One spelling for each name, whatever its script, width, case or number."""

import functools
import re
import unicodedata
from collections.abc import Callable

# Variants and common slips that no conversion between scripts covers.
_VARIANTS = {
    "矽": "硅", "黏": "粘", "炭": "碳", "醯": "酰", "胚": "坯", "硷": "碱", "稜": "楞", "棱": "楞",
    "聚脂": "聚酯", "氨脂": "氨酯", "胺酯": "氨酯", "胺脂": "氨酯", "乙脂": "乙酯", "丁脂": "丁酯",
    "树酯": "树脂", "塑胶": "塑料", "不绣": "不锈", "兰色": "蓝色", "艳兰": "艳蓝", "深兰": "深蓝",
    "翠兰": "翠蓝", "分散兰": "分散蓝", "活性兰": "活性蓝", "热溶": "热熔", "化纳": "化钠",
    "酸纳": "酸钠", "涤伦": "涤纶", "锦伦": "锦纶", "罗丝": "螺丝", "罗栓": "螺栓", "罗纹": "螺纹",
    "aluminum": "aluminium", "fiber": "fibre", "sulph": "sulf", "gray": "grey", "ize": "ise",
    "color": "colour",
}  # fmt: skip
_VARIANT = re.compile("|".join(_VARIANTS))
_PLURAL = re.compile(r"(?<=[a-z]{2}[a-hj-rtv-z])(?:(?<=x)es|s)(?![a-z])")
_NOT_IN_KEY = re.compile(r"[\W_]+")
_QUALIFIER = re.compile(r"[(,]")
_CHINESE = re.compile(r"[\u3400-\u9fff]")


@functools.lru_cache(maxsize=1024)
def plain(text: str) -> str:
    """Simplified characters, lower case, half width and the singular."""
    if not text.isascii():
        text = _simplified(unicodedata.normalize("NFKC", text))
    return _PLURAL.sub("", _VARIANT.sub(lambda found: _VARIANTS[found[0]], text.lower()))


@functools.lru_cache(maxsize=1024)
def key(text: str) -> str:
    """The plain spelling without spaces or punctuation."""
    return _NOT_IN_KEY.sub("", plain(text))


def base_key(name: str) -> str:
    """The key of what comes before the first bracket or comma."""
    return _NOT_IN_KEY.sub("", _QUALIFIER.split(plain(name), maxsplit=1)[0])


def has_chinese(text: str) -> bool:
    return bool(_CHINESE.search(text))


def _simplified(text: str) -> str:
    try:
        # GB 2312 holds simplified characters only, so most names need no converter.
        "".join(_CHINESE.findall(text)).encode("gb2312")
    except UnicodeEncodeError:
        return _converter()(text)
    return text


@functools.cache
def _converter() -> Callable[[str], str]:
    import opencc

    convert: Callable[[str], str] = opencc.OpenCC("t2s").convert
    return convert
