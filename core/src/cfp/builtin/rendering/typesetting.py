"""Gases, units and powers of ten as print has them: CO₂e, m², 3.35×10⁻⁶."""

import re

from cfp.base.text import Language

_LOW = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_HIGH = str.maketrans("0123456789-", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻")
_IN_CHINESE = {"pcs": "件", "pc": "件", "sheets": "张", "sheet": "张", "reams": "令", "ream": "令"}
_MAY_CHANGE = re.compile(r"[OHFNm][2346]|FC\d|e[-+]\d|\^|pc|sheets|ream|tkm")
# A file's name, a code such as CO2-2025 or an address is the user's, and stays as it was typed.
_NOT_A_CODE = r"(?![A-Za-z0-9_]|-\d|[^\s/]*\.[A-Za-z]{2,4}\b)"
_GAS = "CO2e?|CH4|N2O|CF4|C2F6|C3F8|C4F8|SF6|NF3|CaCO3|MgCO3|Na2CO3|NaHCO3|Al2O3|AlF3"
# "pc" is also polycarbonate, steel comes in "sheets", and "m3" is also a size of screw.
_COUNT = r"pcs|(?:(?<=[\d万])|(?<=\d )|(?<=[g23]/)|(?<=2e/)|(?<=sheet/))(?:pc|sheets?|reams?)"
_POWER = r"[Nkcm]?m[23](?![*×]\d| ?螺)"
_TOKEN = re.compile(
    r"(?=[ACHNSckmMgprst]|\d[.\d]*[e^])(?:"  # Only for speed.
    rf"(?<![A-Za-z_\\-])(?:(?:[kM]?[gt])?(?P<gas>{_GAS})(?:-?eq)?"
    rf"|(?P<power>{_POWER})|(?P<count>{_COUNT})|(?P<freight>tkm)){_NOT_A_CODE}"
    r"|(?<![A-Za-z0-9_.])(?P<digits>\d(?:\.\d+)?)e(?P<exponent>[-+]\d{2,3})(?![A-Za-z0-9_-])"
    r"|(?<![A-Z_-])(?P<family>HFC|HCFC|CFC)(?=\d{2,4}[a-z]*(?![A-Za-z0-9_-]|\.\w))"
    r"|(?<!\d)10\^(?P<tens>-?\d+))"
)


def typeset(text: str, lang: Language) -> str:
    """Set the subscripts, powers and units in a text, and leave codes and file names alone."""
    if not _MAY_CHANGE.search(text):
        return text
    return _TOKEN.sub(lambda token: _typeset_token(token, lang), text)


def _typeset_token(token: re.Match[str], lang: Language) -> str:
    text = token[0]
    if token["gas"]:
        return text.translate(_LOW)
    if token["family"]:
        return f"{text}-"
    if token["power"]:
        return text.translate(_HIGH)
    if token["count"]:
        return _IN_CHINESE[text] if lang == "zh" else text
    if token["freight"]:
        is_divisor = token.string.endswith("/", 0, token.start())
        return "(t·km)" if is_divisor else "t·km"
    power = str(int(token["exponent"] or token["tens"])).translate(_HIGH)
    if token["digits"]:
        return f"{token['digits']}×10{power}"
    return f"10{power}"
