"""The made-up studies on which whole commands are timed."""

import csv
import random
from pathlib import Path
from typing import Any

from plants import study_data, web_plant

_EXPORTED = {"producer": "Made-up Works", "company_id": "urn:x:works", "product_id": "urn:x:goods"}


def linked(processes: int, *, tangled: bool = False) -> dict[str, Any]:
    data = study_data(web_plant(processes, tangled=tangled))
    data["study"]["product"] = f"product {processes - 1}"
    return data


def tangled(processes: int) -> dict[str, Any]:
    return linked(processes, tangled=True)


def unbalanced(processes: int) -> dict[str, Any]:
    """Each process makes more than it takes in."""
    data = linked(processes)
    return data | {"flows": [flow | {"amount": flow["amount"] / 3} for flow in data["flows"]]}


def with_typed_factors(processes: int) -> dict[str, Any]:
    """Each material has a factor of its own, typed into its row."""
    data = linked(processes)
    chance = random.Random(1)
    for flow in data["flows"]:
        if flow["name"].startswith("material"):
            flow["factor"] = f"{chance.uniform(0.1, 5):.4f} kgCO2e/kg"
    del data["factors"]
    return data


def with_rows(count: int) -> dict[str, Any]:
    """A linked process has ten rows."""
    return linked(count // 10)


def ready_for_export(data: dict[str, Any]) -> dict[str, Any]:
    """The study with all that a PACT file needs."""
    carbon = {"fossil_carbon": "0%", "biogenic_carbon": "0%"}
    outputs = [output | carbon for output in data["outputs"]]
    return data | {"study": data["study"] | _EXPORTED, "outputs": outputs}


def write_study(data: dict[str, Any], folder: Path) -> None:
    folder.mkdir()
    settings = [{"key": key, "value": value} for key, value in data["study"].items()]
    tables = {name: table for name, table in data.items() if isinstance(table, list)}
    for name, table in {**tables, "study": settings}.items():
        with (folder / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, list({key: None for row in table for key in row}))
            writer.writeheader()
            writer.writerows(table)
