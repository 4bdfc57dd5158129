"""Every address that the app answers."""

from pathlib import Path

from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route
from starlette.types import ASGIApp

from cfp_app.pages import (
    check,
    comparing,
    data,
    factors,
    file_actions,
    guide,
    hand_in,
    import_sheets,
    importing,
    other_standard,
    periods,
    products,
    result,
    start,
    suppliers,
)
from cfp_app.server.calls import LARGEST_REQUEST, Handler, endpoint
from cfp_app.server.guards import Guard
from cfp_app.studies.app_state import AppState

ROUTES: dict[str, Handler] = {
    "GET /api/words": start.words_of_pages,
    "GET /api/start": start.choices,
    "GET /api/progress": start.progress,
    "POST /api/new": start.new_study,
    "POST /api/upload": start.upload,
    "POST /api/import/example": importing.example,
    "POST /api/import/review": importing.review,
    "POST /api/import/accept": importing.accept,
    "GET /api/study": data.whole_study,
    "GET /api/pulse": data.pulse,
    "POST /api/edit": data.edit,
    "POST /api/save": data.save,
    "POST /api/revert": data.revert,
    "POST /api/attach": data.attach,
    "GET /api/status": check.status,
    "GET /api/check": check.checklist,
    "GET /api/factors": factors.rows,
    "POST /api/factors/file": factors.add_file,
    "GET /api/search": factors.search,
    "GET /api/result": result.overview,
    "GET /api/lines": result.lines,
    "GET /api/uncertainty": result.uncertainty,
    "GET /api/products": result.products,
    "GET /api/measures": result.measures,
    "GET /api/preview": hand_in.preview,
    "POST /api/document": hand_in.write,
    "GET /api/download": hand_in.download,
}
"""Other programs may rely on these, with the parameters that release 1.1 gave them."""
PRIVATE_ROUTES: dict[str, Handler] = {
    "POST /api/import/sheet": import_sheets.sheet,
    "POST /api/import/change": import_sheets.change,
    "POST /api/standard": other_standard.switch,
    "GET /api/catalogue": products.listing,
    "POST /api/hand_out": products.hand_out,
    "POST /api/suppliers/forms": suppliers.write_forms,
    "POST /api/suppliers/file": suppliers.receive,
    "POST /api/suppliers/review": suppliers.review,
    "GET /api/guide": guide.questions,
    "POST /api/guide": guide.answer,
    "GET /api/measure": guide.measure_questions,
    "POST /api/measure": guide.measure_answer,
    "GET /api/since": periods.since,
    "GET /api/compare": comparing.others,
    "GET /api/comparison": comparing.comparison,
    "POST /api/comparison": comparing.write,
    "POST /api/studies/rename": file_actions.rename,
    "POST /api/studies/copy": file_actions.copy,
    "POST /api/studies/delete": file_actions.delete,
    "POST /api/studies/restore": file_actions.restore,
}
"""For the app's own pages, which change with them."""
_STATIC = Path(__file__).parents[1] / "static"
# Not from `mimetypes`: the Windows registry often calls a script text/plain, which browsers refuse.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}


def application(app: AppState, token: str, port: int) -> ASGIApp:
    """The whole app, behind its guard."""
    # Only what is listed here is served, so no address can lead to another file.
    files = {
        file.relative_to(_STATIC).as_posix(): file
        for file in _STATIC.rglob("*")
        if file.suffix in _MEDIA_TYPES
    }

    def static(request: Request) -> Response:
        file = files.get(request.path_params.get("name", "index.html"))
        if file is None:
            return PlainTextResponse("Not Found", status_code=404)
        return Response(file.read_bytes(), media_type=_MEDIA_TYPES[file.suffix])

    routes = [Route("/", static), Route("/static/{name:path}", static)]
    for name, handler in (ROUTES | PRIVATE_ROUTES).items():
        method, path = name.split()
        routes.append(Route(path, endpoint(app, handler, LARGEST_REQUEST), methods=[method]))
    return Guard(Starlette(routes=routes), token, port)
