"""`cfp standards`."""

from cfp.base.translations import words
from cfp.cli.language import current_language
from cfp.cli.options import cfp_command, json_option
from cfp.cli.output import show, show_json, tell
from cfp.model.document import Document, Grid
from cfp.plugins.discovery import installed_plugins
from cfp.plugins.extensions import broken_extensions
from cfp.plugins.packs import packed_entries


@cfp_command("standards")
@json_option
def command(as_json: bool) -> None:
    lang = current_language()
    plugins, problems = installed_plugins()
    keys = ("id", "title", "reference", "package")
    rows = tuple(
        (standard.id, standard.title.render(lang), standard.reference, standard.version)
        for standard in (plugin.standard for plugin in plugins)
    )
    if as_json:
        show_json([dict(zip(keys, row, strict=True)) for row in rows])
    else:
        headers = tuple(words(f"listing.{key}") for key in keys)
        grid = Grid(caption="", headers=headers, rows=rows)
        show(Document(title=words("listing.standards"), blocks=(grid,)))
    packed_entries()  # It warns of any pack that cannot be read.
    for problem in (*problems, *broken_extensions()):
        tell(problem.render(lang))
