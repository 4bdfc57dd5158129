"""One request as a page's function sees it, and what becomes of its answer or refusal."""

import functools
import json
import traceback
from collections.abc import Awaitable, Callable, Mapping
from typing import Any, TypeAlias, TypeVar

import attrs
from starlette.concurrency import run_in_threadpool
from starlette.requests import ClientDisconnect, Request
from starlette.responses import Response

from cfp import StudyError
from cfp.extension import confined_to, render
from cfp.sector import Language, Problem, Standard
from cfp_app.server.places import with_titles
from cfp_app.studies.app_state import Desk
from cfp_app.studies.open_study import OpenStudy
from cfp_app.texts import BadRequestError, words

T = TypeVar("T")
Json: TypeAlias = dict[str, Any]

MEGABYTE = 2**20
LARGEST_REQUEST = 50 * MEGABYTE
_MOST_PROBLEMS = 200


@attrs.frozen
class Call:
    desk: Desk
    lang: Language
    query: Mapping[str, str]
    content: bytes

    @functools.cached_property
    def study(self) -> OpenStudy:
        """Looked up once: saving may give it another name."""
        return self.desk.study(self.query.get("study", ""), self.query.get("key", ""))

    @functools.cached_property
    def _standard(self) -> Standard | None:
        study = self.desk.opened(self.query.get("study", ""), self.query.get("key", ""))
        return study.standard if study else None

    def say(self, phrase: object) -> str:
        if self._standard is not None and not isinstance(phrase, str):
            phrase = with_titles(phrase, self._standard, self.lang)
        return render(phrase, self.lang)

    def sent(self, name: str, kind: type[T]) -> T:
        """One value of the JSON object that the page sent. An absent one is blank."""
        try:
            value = json.loads(self.content or b"{}").get(name, kind())
        except (ValueError, AttributeError, RecursionError) as error:
            raise BadRequestError from error
        if not isinstance(value, kind):
            raise BadRequestError
        return value

    def report_progress(self, share: float) -> None:
        self.desk.progress[self.query.get("job", "")] = share

    def problem(self, problem: Problem) -> Json:
        return {
            "message": self.say(problem.message),
            "remedy": self.say(problem.remedy),
            "where": self.say(problem.at),
        }


Handler: TypeAlias = Callable[[Call], Json | Response]


def endpoint(desk: Desk, handler: Handler, limit: int) -> Callable[[Request], Awaitable[Response]]:
    """Run `handler` off the event loop, on a request of at most `limit` bytes."""

    async def answer(request: Request) -> Response:
        asked = request.query_params.get("lang")
        lang: Language = "zh" if asked == "zh" else "en" if asked == "en" else desk.lang
        content = await _content(request, limit)
        call = Call(desk, lang, request.query_params, content or b"")
        if content is None:
            return _refused(call, words.refusal("server.too_large", limit=limit // MEGABYTE), 413)
        return await run_in_threadpool(_answer, handler, call)

    return answer


async def _content(request: Request, limit: int) -> bytes | None:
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


def _answer(handler: Handler, call: Call) -> Response:
    try:
        with confined_to(call.desk.folder.root):
            answer = handler(call)
        return answer if isinstance(answer, Response) else _json(answer)
    except StudyError as error:
        return _refused(call, error, 400 if isinstance(error, BadRequestError) else 422)
    except Exception as error:
        traceback.print_exc()
        return _refused(call, words.refusal("server.crashed", error=repr(error)[:300]), 500)
    finally:
        call.desk.progress.pop(call.query.get("job", ""), None)


def _refused(call: Call, error: StudyError, status: int) -> Response:
    return _json({"problems": list(map(call.problem, error.problems[:_MOST_PROBLEMS]))}, status)


def _json(data: Json, status: int = 200) -> Response:
    text = json.dumps(data, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return Response(text.encode(errors="replace"), status, media_type="application/json")
