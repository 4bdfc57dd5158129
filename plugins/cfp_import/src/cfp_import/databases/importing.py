"""Reading any source of factors."""

import re
from pathlib import Path

import attrs

from cfp.sector import Language, Place
from cfp_import.databases.archive import DatabaseArchive, open_archive
from cfp_import.databases.factor_rows import vet, with_distinct_names
from cfp_import.databases.model import (
    Dataset,
    FactorImport,
    FactorImportOptions,
    Identity,
    Progress,
    Skipped,
)
from cfp_import.databases.units import stated_amount
from cfp_import.translations import words

_TABLE_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".et", ".ods", ".csv", ".tsv", ".txt")
_READING_SHARE = 0.7
"""The part of the time that goes on reading an archive."""


def import_factors(
    path: Path, options: FactorImportOptions, lang: Language, progress: Progress
) -> FactorImport:
    """The usable factors of an archive, a folder or a table, and all that was left out."""
    if not path.exists():
        raise words.refusal("databases.missing", Place(str(path)))
    if path.is_file() and path.suffix.lower() in _TABLE_SUFFIXES:
        from cfp_import.databases.tables import read_tables

        unvetted = read_tables(path, options)
        licence = ""
    elif path.is_dir() or path.suffix.lower() in (".zip", ".xml"):
        with open_archive(path) as archive:
            unvetted = _read_database(archive, options, lang, progress)
            licence = archive.licence()
    else:
        raise words.refusal("databases.other_format", Place(path.name))
    outcome = FactorImport(left_out=unvetted.left_out, notices=unvetted.notices)
    for result in unvetted.results:
        identity = _fill_identity(result.identity, path.resolve().name, licence, options)
        outcome.add(vet(attrs.evolve(result, identity=identity)))
    outcome.results = with_distinct_names(outcome.results)
    unplaced = sum(not result.identity.region for result in outcome.results)
    if unplaced:
        outcome.notices.append(words("databases.no_region", count=unplaced))
    if not all(result.identity.licence for result in outcome.results):
        outcome.notices.append(words("databases.no_licence"))
    return outcome


def _read_database(
    archive: DatabaseArchive, options: FactorImportOptions, lang: Language, progress: Progress
) -> FactorImport:
    from cfp_import.databases.ilcd import IlcdReader
    from cfp_import.databases.inventories import calculate_factors
    from cfp_import.databases.jsonld import JsonLdReader

    at = Place(archive.path.name)
    is_json = bool(archive.files("processes", ".json"))
    if not is_json and not archive.files("processes", ".xml"):
        raise words.refusal("databases.no_processes", at)
    reader = JsonLdReader(archive) if is_json else IlcdReader(archive, lang)
    latest: dict[str, Dataset] = {}
    left_out = []
    for done, name in enumerate(reader.files):
        progress(_READING_SHARE * done / len(reader.files))
        dataset = reader.read(name)
        if isinstance(dataset, Skipped):
            left_out.append(dataset)
        elif dataset.identity.id in latest:
            older, newer = sorted((latest[dataset.identity.id], dataset), key=_version)
            latest[dataset.identity.id] = newer
            left_out.append(Skipped(older.identity, "superseded", older.identity.version))
        else:
            latest[dataset.identity.id] = dataset
    datasets = list(latest.values())
    if options.per and len(datasets) == 1:
        datasets = [_with_product_amount(datasets[0], options.per)]
    outcome = calculate_factors(datasets, options, at, links_by_flow=is_json)
    outcome.left_out += left_out
    return outcome


def _with_product_amount(dataset: Dataset, per: str) -> Dataset:
    """A process alone cannot say what its figures are for: that is in the file of its flow."""
    amount, unit = stated_amount(per)
    products = [exchange for exchange in dataset.exchanges if exchange.is_reference]
    if len(products) != 1 or products[0].unit:
        return dataset
    measured = attrs.evolve(products[0], amount=amount, unit=unit)
    exchanges = list(dataset.exchanges)
    exchanges[exchanges.index(products[0])] = measured
    caveats = (*dataset.caveats, words("datasets.per_given", per=per))
    return attrs.evolve(dataset, exchanges=exchanges, caveats=caveats)


def _version(dataset: Dataset) -> list[int]:
    return [int(number) for number in re.findall(r"\d{1,9}", dataset.identity.version)]


def _fill_identity(
    identity: Identity, file: str, licence: str, options: FactorImportOptions
) -> Identity:
    """An option fills what a dataset leaves blank, and never replaces what it states."""
    return attrs.evolve(
        identity,
        source="; ".join(filter(None, (options.source or file, identity.source))),
        region=identity.region or options.region,
        year=identity.year or options.year,
        licence="; ".join(filter(None, (options.licence, licence, identity.licence))),
    )
