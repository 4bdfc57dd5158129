"""The names of greenhouse gases."""

import functools
import re

from cfp.base.names import name_key
from cfp.base.problems import Problem, StudyError
from cfp.base.text import Phrase
from cfp.base.translations import suggestion, words
from cfp.base.vocabulary import vocabulary
from cfp.units.gwp_tables import gwp_tables

CO2E = "CO2e"
"""Stands for the gas in a factor that came already characterized."""

_OTHER_NAMES = {
    CO2E: (
        "CO2eq",
        "CO2equiv",
        "CO2equivalent",
        "CO2equivalents",
        "carbon dioxide equivalent",
        "二氧化碳当量",
        "CO2当量",
        "当量CO2",
    ),
    "CO2": ("carbon dioxide", "二氧化碳", "R-744"),
    "CH4": ("methane", "甲烷", "R-50"),
    "N2O": (
        "nitrous oxide",
        "dinitrogen monoxide",
        "dinitrogen oxide",
        "氧化亚氮",
        "一氧化二氮",
        "笑气",
    ),
    "CF4": (
        "tetrafluoromethane",
        "carbon tetrafluoride",
        "perfluoromethane",
        "四氟化碳",
        "四氟甲烷",
    ),
    "C2F6": ("hexafluoroethane", "perfluoroethane", "六氟化二碳", "六氟乙烷"),
    "C3F8": ("octafluoropropane", "perfluoropropane", "八氟丙烷", "全氟丙烷"),
    "cC4F8": ("C4F8", "octafluorocyclobutane", "perfluorocyclobutane", "八氟环丁烷"),
    "SF6": ("sulfur hexafluoride", "sulphur hexafluoride", "六氟化硫"),
    "NF3": ("nitrogen trifluoride", "nitrogen fluoride", "三氟化氮"),
    "SO2F2": ("sulfuryl fluoride", "硫酰氟"),
    "HFC23": ("CHF3", "trifluoromethane", "三氟甲烷"),
    "HFC32": ("CH2F2", "difluoromethane", "二氟甲烷"),
    "HFC41": ("CH3F", "fluoromethane", "氟甲烷"),
    "HFC125": ("C2HF5", "pentafluoroethane", "五氟乙烷"),
    "HFC134a": ("CH2FCF3", "1,1,1,2-tetrafluoroethane", "1,1,1,2-四氟乙烷"),
    "HFC143a": ("1,1,1-trifluoroethane", "1,1,1-三氟乙烷"),
    "HFC152a": ("1,1-difluoroethane", "1,1-二氟乙烷"),
    "HFC227ea": ("heptafluoropropane", "FM-200", "七氟丙烷"),
    "HCFC22": (
        "CHClF2",
        "chlorodifluoromethane",
        "二氟一氯甲烷",
        "一氯二氟甲烷",
        "氟利昂22",
        "F22",
    ),
    "CCl4": ("carbon tetrachloride", "tetrachloromethane", "四氯化碳"),
    "CH2Cl2": ("dichloromethane", "methylene chloride", "二氯甲烷"),
    "CHCl3": ("chloroform", "trichloromethane", "三氯甲烷", "氯仿"),
    "CH3Br": ("methyl bromide", "bromomethane", "溴甲烷"),
    "Halon1211": ("哈龙1211",),
    "Halon1301": ("哈龙1301",),
}
# Databases put FC, PFC, CFC or HFC before the number of a perfluorocarbon.
_PERFLUORO = {
    "14": "CF4",
    "116": "C2F6",
    "218": "C3F8",
    "318": "cC4F8",
    "c318": "cC4F8",
    "3110": "C4F10",
    "4112": "C5F12",
    "5114": "C6F14",
}
_COMMONEST = {"co2e": CO2E, "co2": "CO2", "ch4": "CH4", "n2o": "N2O"}
"""Most studies name no other, and so need not go through the spellings of all gases."""
_WITHOUT_DASHES_AND_POINTS = str.maketrans("", "", "-‐‑–—.")
_NO_GWP = {
    f"gases.{reason}": vocabulary.term(f"gases.no_gwp.{reason}")
    for reason in ("pollutant", "not_listed", "family")
}


def find_gas(name: str) -> str | None:
    """The formula or code under which GWP tables list a gas, or None if they lack it.

    It knows the usual names in both languages: `R-134a` gives `HFC134a`, and 甲烷 gives `CH4`.
    """
    key = gas_key(name)
    return _COMMONEST.get(key) or _gases().get(key)


def parse_gas(name: str) -> str:
    """As `find_gas`, but refuse a name that is not listed."""
    gas = find_gas(name)
    if gas is None:
        raise StudyError([unknown_gas(name)])
    return gas


def unknown_gas(name: str) -> Problem:
    """Why a name is no greenhouse gas. A hint never offers another substance."""
    key = gas_key(name)
    for reason, term in _NO_GWP.items():
        if term.whole(key):
            return words.problem(reason, gas=name)
    return words.problem("cells.unknown_gas", gas=name, hint=_spelling_hint(key))


def _spelling_hint(key: str) -> Phrase:
    # A zero for the letter O is the commonest slip of all.
    if gas := find_gas(key.replace("0", "o")):
        return words("cells.did_you_mean", names=[f"“{gas}”"])
    numbers = re.findall(r"\d+", key)
    if len(key) <= 3 or not numbers:
        return ""
    with_same_numbers = [gas for gas in _gases().values() if re.findall(r"\d+", gas) == numbers]
    return suggestion(re.sub("^r", "hfc", key), with_same_numbers)


def gas_key(name: str) -> str:
    """The key under which spellings of one gas are the same."""
    return name_key(name).translate(_WITHOUT_DASHES_AND_POINTS)


@functools.cache
def _gases() -> dict[str, str]:
    """Every gas, by the `gas_key` of each of its spellings."""
    gases: dict[str, str] = {}
    for table in gwp_tables().values():
        gases |= {gas_key(gas): gas for gas in table}
    # As refrigerants they go by R and the same number.
    gases |= {
        re.sub("^(hcfc|hfc|cfc)", "r", key): gas for key, gas in gases.items() if "fc" in key[:4]
    }
    for number, gas in _PERFLUORO.items():
        gases |= {prefix + number: gas for prefix in ("r", "fc", "pfc", "cfc", "hfc")}
    for gas, names in _OTHER_NAMES.items():
        gases |= {gas_key(name): gas for name in (gas, *names)}
    return gases
