"""Opening an evidence pack as a study."""

import atexit
import json
import math
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import attrs

from cfp.base.confinement import confined_to
from cfp.base.problems import Finding, Place
from cfp.base.translations import words
from cfp.builtin.evidence.archive import ENTRIES, MATCHES, is_pack, is_safe, unpack
from cfp.builtin.evidence.factor_entries import read_entries
from cfp.builtin.iso14067.report.evidence_register import file_checksum
from cfp.builtin.studies.api import load
from cfp.builtin.supplier_forms.saved_matches import using_saved_matches
from cfp.engine.declared_unit import choose_product, main_product
from cfp.engine.product_totals import ProductTotals
from cfp.engine.system import System, prepare
from cfp.model.product_details import settings_for
from cfp.model.raw import Reading
from cfp.model.study import Study
from cfp.model.tables.declarations import Excluded, Offset

_TOLERANCE = 1e-9

_unpacked: dict[str, tuple[Path, dict[str, Any]]] = {}
"""By checksum. A report reads a study's records and pictures later, so they stay until exit."""


def read_pack(path: Path, reading: Reading) -> Study:
    """The pack's study, with a finding on whether it recalculates to the total that it states."""
    at = Place(path.name)
    digest = file_checksum(path)
    if digest in _unpacked:
        folder, manifest = _unpacked.pop(digest)
    else:
        folder, manifest = _unpack(path)
    try:
        study, total = recalculate(folder, manifest, at)
        findings = [_verdict(manifest, total, at)]
    except BaseException as error:
        shutil.rmtree(folder, ignore_errors=True)
        if isinstance(error, KeyError | TypeError | ValueError | AttributeError):
            raise words.refusal("pack.damaged", at, reason=repr(error)[:120]) from error
        raise
    _unpacked[digest] = folder, manifest
    if reading.factor_files:
        findings.append(words.finding("input.unused", "warning", "pack.no_factors", at))
    return attrs.evolve(
        study,
        checksums={path.name: digest, **study.checksums},
        files=(path.absolute(), *study.files),
        findings=(*findings, *study.findings),
    )


def _unpack(path: Path) -> tuple[Path, dict[str, Any]]:
    folder = Path(tempfile.mkdtemp(prefix="cfp-pack-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    try:
        return folder, unpack(path, folder)
    except BaseException:
        shutil.rmtree(folder, ignore_errors=True)
        raise


def open_study(folder: Path, opening: Mapping[str, Any], at: Place) -> Study:
    """The study among a pack's files. It can lead to no file outside them."""
    names = [opening["study"], *opening["factors"]]
    if not all(map(is_safe, names)) or any(is_pack(folder / name) for name in names):
        raise words.refusal("pack.damaged", at, reason=opening["study"])
    study_file, *factor_files = (folder / name for name in names)
    matches = []
    if (folder / MATCHES).exists():
        matches = json.loads((folder / MATCHES).read_bytes())
    with confined_to(folder), using_saved_matches([tuple(cells.items()) for cells in matches]):
        study = load(study_file, factors=factor_files)
    entries = {}
    if (folder / ENTRIES).exists():
        entries = read_entries((folder / ENTRIES).read_bytes())
    return attrs.evolve(study, packed=entries)


def recalculate(folder: Path, manifest: Mapping[str, Any], at: Place) -> tuple[Study, float]:
    """The study, turned to the product that the pack reports, and that product's total."""
    study = open_study(folder, manifest["open"], at)
    system = prepare(study)
    wanted = choose_product(system, manifest["result"]["product"])
    if wanted.product != main_product(system):
        study = _study_of_product(
            study, system, wanted.product, is_substitute=bool(wanted.substitute)
        )
        system = prepare(study)
        wanted = choose_product(system, None)
    return study, ProductTotals(system).of(wanted).total


def _study_of_product(study: Study, system: System, product: int, *, is_substitute: bool) -> Study:
    """A copy with another main product.

    What the study says of no product in particular stays with the one that it was said of.
    """
    outputs = system.network.outputs
    main = main_product(system)
    name = outputs[product].product
    wanted = choose_product(system, name)
    applying = ProductTotals(system).footprints.excluded(wanted)
    excluded = (row for row in study.rows(Excluded) if row.product or row in applying)
    offsets = [row for row in study.rows(Offset) if row.product]
    if main is not None:
        general = (row for row in study.rows(Offset) if not row.product)
        offsets += (attrs.evolve(row, product=outputs[main].product) for row in general)
    unit = wanted.declared_unit if is_substitute else study.settings.declared_unit
    of_product = settings_for(study.settings, outputs[product], is_main=product == main)
    settings = attrs.evolve(of_product, product=name, declared_unit=unit)
    turned = study.with_rows(Excluded, excluded).with_rows(Offset, offsets)
    return attrs.evolve(turned, settings=settings)


def is_same_total(first: float, second: float) -> bool:
    """Whether two totals differ by no more than floating-point arithmetic explains."""
    return math.isclose(first, second, rel_tol=_TOLERANCE, abs_tol=_TOLERANCE**2)


def _verdict(manifest: Mapping[str, Any], total: float, at: Place) -> Finding:
    stated = float(manifest["result"]["total"])
    if is_same_total(stated, total):
        return words.finding("pack.intact", "note", "pack.intact", at, count=len(manifest["files"]))
    versions = [f"{name} {version}" for name, version in manifest["versions"].items()]
    figures = {"stated": f"{stated:.10g}", "total": f"{total:.10g}"}
    return words.finding("pack.intact", "error", "pack.other_total", at, **figures, made=versions)
