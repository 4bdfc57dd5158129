"""One request as a page's function sees it, and what becomes of its answer or refusal."""

import functools
import json
import traceback
from collections.abc import Awaitable, Callable, Mapping
from http import HTTPStatus
from typing import Any, TypeAlias, TypeVar

import attrs
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from cfp import StudyError
from cfp.extension import confined_to, render
from cfp.sector import Language, Problem, Standard
from cfp_app.server.places import with_titles
from cfp_app.studies.app_state import AppState
from cfp_app.studies.open_study import OpenStudy
from cfp_app.texts import BadRequestError, words

T = TypeVar("T")
Json: TypeAlias = dict[str, Any]

MEGABYTE = 2**20
LARGEST_REQUEST = 50 * MEGABYTE
_MOST_PROBLEMS = 200
_LONGEST_CRASH_TEXT = 300


@attrs.frozen
class Call:
    """One request: the app that it is for, its language, its address's query and its body."""

    app: AppState
    lang: Language
    query: Mapping[str, str]
    content: bytes

    @functools.cached_property
    def study(self) -> OpenStudy:
        """The study that the address names. It is looked up once, since saving may rename it."""
        return self.app.open_study(self.query.get("study", ""), self.query.get("key", ""))

    @functools.cached_property
    def _standard(self) -> Standard | None:
        study = self.app.find_open(self.query.get("study", ""), self.query.get("key", ""))
        return study.standard if study else None

    @property
    def document_language(self) -> Language:
        """The language that a document is to be written in, which need not be the page's."""
        return "zh" if self.query.get("written_in", self.lang) == "zh" else "en"

    def say(self, phrase: object) -> str:
        """A phrase in the page's language, with tables and columns as the page names them."""
        if self._standard is not None and not isinstance(phrase, str):
            phrase = with_titles(phrase, self._standard, self.lang)
        return render(phrase, self.lang)

    def json_field(self, name: str, kind: type[T]) -> T:
        """One value of the JSON object that the page sent. An absent one is blank."""
        try:
            value = json.loads(self.content or b"{}").get(name, kind())
        except (ValueError, AttributeError, RecursionError) as error:
            raise BadRequestError from error
        if not isinstance(value, kind):
            raise BadRequestError
        return value

    def report_progress(self, share: float) -> None:
        """Note how far the work has come, from 0 to 1, for the page that asks meanwhile."""
        self.app.progress[self.query.get("job", "")] = share

    def problem(self, problem: Problem) -> Json:
        return {
            "message": self.say(problem.message),
            "remedy": self.say(problem.remedy),
            "where": self.say(problem.at),
        }


Handler: TypeAlias = Callable[[Call], Json | Response]


def endpoint(
    app: AppState, handler: Handler, limit: int
) -> Callable[[Request], Awaitable[Response]]:
    """Run `handler` off the event loop, on a request of at most `limit` bytes."""

    async def answer(request: Request) -> Response:
        content = await _read_body(request, limit)
        call = Call(app, _language_of(request, app), request.query_params, content or b"")
        if content is None:
            refusal = words.refusal("server.too_large", limit=limit // MEGABYTE)
            return _refusal_response(call, refusal, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
        return await run_in_threadpool(_run_handler, handler, call)

    return answer


def _language_of(request: Request, app: AppState) -> Language:
    match request.query_params.get("lang"):
        case "zh":
            return "zh"
        case "en":
            return "en"
    return app.lang


async def _read_body(request: Request, limit: int) -> bytes | None:
    """None if it is too large, or was cut off."""
    declared = request.headers.get("content-length", "")
    if declared.isdecimal() and int(declared) > limit:
        return None
    content = bytearray()
    try:
        async for chunk in request.stream():
            content += chunk
            if len(content) > limit:
                return None
    except ClientDisconnect:
        return None
    return bytes(content)


def _run_handler(handler: Handler, call: Call) -> Response:
    try:
        with confined_to(call.app.folder.root):
            answer = handler(call)
        if isinstance(answer, Response):
            return answer
        return _json_response(answer, HTTPStatus.OK)
    except BadRequestError as error:
        return _refusal_response(call, error, HTTPStatus.BAD_REQUEST)
    except StudyError as error:
        # The state of the study or of the disk may pass, so the page tries an edit again.
        return _refusal_response(call, error, HTTPStatus.UNPROCESSABLE_ENTITY)
    except MemoryError:
        refusal = words.refusal("server.no_memory")
        return _refusal_response(call, refusal, HTTPStatus.UNPROCESSABLE_ENTITY)
    except Exception as error:
        traceback.print_exc()
        refusal = words.refusal("server.crashed", error=repr(error)[:_LONGEST_CRASH_TEXT])
        return _refusal_response(call, refusal, HTTPStatus.INTERNAL_SERVER_ERROR)
    finally:
        call.app.progress.pop(call.query.get("job", ""), None)


def _refusal_response(call: Call, error: StudyError, status: HTTPStatus) -> Response:
    problems = [call.problem(problem) for problem in error.problems[:_MOST_PROBLEMS]]
    return _json_response({"problems": problems}, status)


def _json_response(data: Json, status: HTTPStatus) -> Response:
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Response(text.encode(errors="replace"), status.value, media_type="application/json")
