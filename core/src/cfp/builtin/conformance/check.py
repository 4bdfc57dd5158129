"""A conformance check for the tests of a sector plugin."""

import tempfile
from pathlib import Path
from typing import NoReturn

from cfp.base.problems import StudyError
from cfp.builtin.conformance.files import report_faults, template_faults
from cfp.builtin.conformance.keys import key_faults
from cfp.builtin.conformance.results import example_faults
from cfp.builtin.conformance.words import language_faults, source_faults
from cfp.plugins.discovery import find_plugin


def check_standard(standard_id: str) -> None:
    """Raise `AssertionError` with a line for each way in which an installed standard falls short.

    Call it from one of a sector plugin's own tests, once the plugin is installed:

        def test_the_plugin_conforms():
            check_standard("flat_glass")

    It checks that:

    - each key that its code gives to its words exists, and all words are in both languages;
    - each default in its `data/*.csv` has a source;
    - its example calculates with no error, and speaks only of rules that the standard declares;
    - the parts of each footprint add up, and the products carry all that the plant emitted;
    - its templates read back, as workbooks and as TOML, in both languages;
    - its reports have every section, and can be written.

    It cannot know whether the standard's formulas are right. Test those with figures of your own.
    """
    plugin = find_plugin(standard_id)
    standard = plugin.standard
    faults = list(key_faults(plugin.package))
    if faults:
        # The example might only crash on them.
        _fail(standard_id, faults)
    with tempfile.TemporaryDirectory() as folder:
        # Each is a generator, and runs only as its faults are taken.
        for check in (
            language_faults(standard),
            source_faults(standard),
            example_faults(standard),
            template_faults(standard, Path(folder)),
            report_faults(standard, Path(folder)),
        ):
            try:
                faults += check
            except StudyError as error:
                faults.append(str(error))
    if faults:
        _fail(standard_id, faults)


def _fail(standard_id: str, faults: list[str]) -> NoReturn:
    raise AssertionError("\n".join([f"{standard_id} does not conform:", *dict.fromkeys(faults)]))
