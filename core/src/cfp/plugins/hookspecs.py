"""The hooks of a standard, in the order in which they run.

A standard is a module named by an entry point in the group `cfp`; the entry point's name is the
standard's id. For one study two plugins run: its standard's, then the core's `iso14067`.

Where a hook has *one answer*, the first result that is not None wins. So a sector returns a value
to replace the core's, returns None to accept it, or refines it as a wrapper:

    @hookimpl(wrapper=True)
    def cfp_define_boundary():
        boundary = yield
        return attrs.evolve(boundary, optional=())

Where answers *add up*, every plugin's result is used, and a wrapper sees them as a list.

For a standard that is no footprint, the core counts no row and reviews no result.

An implementation takes only the arguments that it needs. It raises `StudyError` for bad input.
"""

from collections.abc import Sequence

import pluggy

from cfp.base.problems import Finding
from cfp.model.document import Document, ReportRequest
from cfp.model.footprint import Footprint
from cfp.model.inventory import Inventory
from cfp.model.library import Library
from cfp.model.method import Allocation, Boundary, Characterization
from cfp.model.review import Review
from cfp.model.standard import Standard
from cfp.model.study import Study
from cfp.model.tables.outputs import Output


# This subclass only adds the docstring for `help(hookimpl)`, which an instance cannot be given.
class _HookimplMarker(pluggy.HookimplMarker):  # type: ignore[misc]
    """Mark a function of a plugin as its answer to the hook of the same name.

    The function takes only those of the hook's arguments that it needs:

        @hookimpl
        def cfp_define_boundary():
            return Boundary(optional=())

    To refine the core's answer rather than replace it, write a wrapper:

        @hookimpl(wrapper=True)
        def cfp_define_boundary():
            boundary = yield
            return attrs.evolve(boundary, optional=())

    A standard is always asked before the core, even with `trylast=True`. The hooks of a standard
    are in `cfp.plugins.hookspecs`, and those of an extension in `cfp.plugins.extension_hookspecs`.
    """


hookspec = pluggy.HookspecMarker("cfp")
hookimpl = _HookimplMarker("cfp")


@hookspec
def cfp_declare_standard() -> Standard:
    """Name the standard, and declare its tables, stages and rules. Every plugin implements this.

    It runs once, when the standard is first needed. The core adds ISO 14067's tables and rules.
    """
    raise NotImplementedError


@hookspec(firstresult=True)
def cfp_supply_defaults(library: Library) -> Library | None:
    """Return the library with the standard's own defaults in it. One answer.

    `library` holds the core's factors, fuels and parameters. `with_factor` and `with_fuel` give
    copies of it in which one figure is the standard's. It is asked once for each edition of the
    defaults. Give a figure that you have revised only from that `library.edition` on, so that
    saved studies keep their totals.
    """


@hookspec(firstresult=True)
def cfp_draft_study(study: Study) -> Study | None:
    """For a draft only: return the study with its gaps filled. One answer.

    `study` is as it was read. Fill what a first inventory of this sector often lacks, with the
    standard's default where there is one, and add a finding with the rule `draft` to
    `study.findings` for each thing assumed. The core then proposes the missing factors.
    """


@hookspec(firstresult=True)
def cfp_complete_study(study: Study) -> Study | None:
    """Return the study with what the sector derives from it, such as a box's mass. One answer.

    `study` is as it was read, without the rows of other scenarios. Later hooks and the result see
    the completed study. It is never saved or completed again.
    """


@hookspec(firstresult=True)
def cfp_define_boundary(study: Study) -> Boundary | None:
    """Give the stages, the default declared units and the cut-off rule. One answer.

    `study` is the completed study, so the answer may depend on its products and settings.
    """


@hookspec
def cfp_collect_inventory(study: Study, library: Library) -> Inventory | None:
    """Turn rows into lines and links, for the whole period. Answers add up.

    `study` is the completed study, and `library` is what `cfp_supply_defaults` gave. Hand both to
    a `Ledger`. The core collects its own tables, so a sector collects only those that it adds.
    This runs once for all products, which makes it the place for checks of single rows.
    """


@hookspec(firstresult=True)
def cfp_allocate(study: Study, outputs: Sequence[Output]) -> Allocation | None:
    """Divide one process among its products. One answer.

    `outputs` are that process's rows of outputs, and `study` is the completed study. It runs for
    each process that has several outputs and a row that belongs to none of them. The shares must
    name each product, and add up to 1.
    """


@hookspec(firstresult=True)
def cfp_characterize(study: Study) -> Characterization | None:
    """Give the GWP of each gas. One answer.

    `study` names the wanted set in `study.settings.gwp`. The sensitivity analysis asks again with
    each other set.
    """


@hookspec
def cfp_check(footprint: Footprint, errors_only: bool) -> Review | None:
    """Check one product's result, rate its data and break it down. Answers add up.

    `footprint` has its figures, but no findings yet. Give an `Assessment` for each rule that you
    checked: a rule without one is shown as not checked.

    `errors_only` is true where all products are listed with their numbers of errors. Nothing else
    is read then, so you may leave it out. To stay fast for thousands of products, use `total`,
    `stages` and `weighted_sum`, and read `lines` only to describe an error that you have found.
    """


@hookspec
def cfp_compare(before: Footprint, after: Footprint) -> Sequence[Finding] | None:
    """Say what the standard makes of two results side by side. Answers add up.

    `before` is the earlier period or the first design, and its standard's plugin is the one asked.
    `after` is the other result, restated per the same declared unit.
    """


@hookspec(firstresult=True)
def cfp_report(request: ReportRequest) -> Document | None:
    """Give the content and order of a document, which a report format renders. One answer.

    `request` says which `kind` of document is wanted, and holds the results to write it from.
    Return None for a kind that you leave to the core.
    """
