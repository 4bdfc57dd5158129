"""Choosing the folder and the port, and serving until Ctrl-C."""

import contextlib
import json
import os
import secrets
import signal
import socket
import sys
import threading
import webbrowser
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import quote

import click
import filelock
import platformdirs
import uvicorn

from cfp.extension import FactorSearch, library_of, standards, tell
from cfp.sector import Language, Place
from cfp_app.server.routes import application
from cfp_app.studies.app_state import AppState
from cfp_app.studies.folder import Folder
from cfp_app.texts import words

USUAL_PORT = 14067
"""A browser keeps unsent edits by address, so the app comes back on the same port if it can."""
_LOOPBACK = "127.0.0.1"
_ANY_FREE_PORT = 0
_TOKEN_BYTES = 24
_SECONDS_TO_STOP = 3


def start(path: Path | None, port: int | None, lang: Language, *, open_browser: bool) -> None:
    """Serve the folder at `path`, or that of the study at `path`, until the user stops it."""
    folder, study = _working_folder(path)
    page = ""
    if study:
        page = f"#/data?study={quote(study)}"
    lock = filelock.FileLock(folder.private / "lock", timeout=0)
    try:
        lock.acquire()
    except filelock.Timeout:
        # A second double-click leads to the app that is running: two would undo each other's work.
        _announce(_running_address(folder) + page, open_browser=open_browser)
        tell(words("server.already_running").render(lang))
        return
    except OSError as error:
        raise words.refusal("server.unusable_folder", Place(str(folder.root))) from error
    with contextlib.ExitStack() as stack:
        stack.callback(lock.release)
        stack.enter_context(contextlib.suppress(KeyboardInterrupt))
        stack.enter_context(_stopping_as_by_ctrl_c())
        listener = stack.enter_context(_listen(port))
        _, bound_port = listener.getsockname()
        token = secrets.token_urlsafe(_TOKEN_BYTES)
        address = f"http://{_LOOPBACK}:{bound_port}/?token={token}"
        address_file = _note_address(folder, address)
        stack.callback(address_file.unlink, missing_ok=True)
        config = uvicorn.Config(
            application(AppState(folder, lang), token, bound_port),
            log_config=None,
            log_level="error",
            lifespan="off",
            ws="none",
            proxy_headers=False,
            server_header=False,
            timeout_graceful_shutdown=_SECONDS_TO_STOP,
        )
        tell(words("server.started", folder=str(folder.root)).render(lang))
        _announce(address + page, open_browser=open_browser)
        threading.Thread(target=_warm_up, daemon=True).start()
        uvicorn.Server(config).run([listener])


@contextlib.contextmanager
def _stopping_as_by_ctrl_c() -> Iterator[None]:
    """Once it has shut down, uvicorn raises a signal again, which would skip the clean-up."""
    signals = []
    # Only the main thread may handle signals, and only Windows has SIGBREAK.
    if threading.current_thread() is threading.main_thread():
        signals = [
            getattr(signal, name) for name in ("SIGTERM", "SIGBREAK") if hasattr(signal, name)
        ]
    earlier = {number: signal.signal(number, signal.default_int_handler) for number in signals}
    try:
        yield
    finally:
        for number, handler in earlier.items():
            signal.signal(number, handler)


def _warm_up() -> None:
    """Load the standards and the factors while the browser starts. A page reports any fault."""
    with contextlib.suppress(Exception):
        FactorSearch(library_of(standards()[0])).find("paper", "kg")


def _working_folder(path: Path | None) -> tuple[Folder, str]:
    """The folder, and the study in it that is to be opened at once, if any."""
    if path and not path.exists():
        raise words.refusal("server.no_such_path", Place(str(path)))
    # A double-click starts a program in any folder at all, so the default is a fixed one.
    chosen = (path or platformdirs.user_documents_path() / "cfp").resolve()
    root = chosen
    study = ""
    if chosen.is_file():
        root = chosen.parent
        study = chosen.name
    try:
        root.mkdir(parents=True, exist_ok=True)
        folder = Folder(root)
        folder.private.mkdir(exist_ok=True)
    except OSError as error:
        raise words.refusal("server.unusable_folder", Place(str(root))) from error
    return folder, study


def _listen(port: int | None) -> socket.socket:
    ports_to_try = [USUAL_PORT, _ANY_FREE_PORT] if port is None else [port]
    for number in ports_to_try:
        listener = socket.socket(proto=socket.IPPROTO_TCP)
        if sys.platform == "win32":
            # Otherwise another program could bind the same port, and be sent the cookie.
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_EXCLUSIVEADDRUSE, 1)
        else:
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            listener.bind((_LOOPBACK, number))
            listener.listen()
        except OSError:
            listener.close()
        else:
            return listener
    raise words.refusal("server.port_taken", port=str(port or USUAL_PORT))


def _note_address(folder: Folder, address: str) -> Path:
    """Leave the address for a second start. It holds the token, so only its owner may read it."""
    file = folder.private / "address"
    file.unlink(missing_ok=True)
    descriptor = os.open(file, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
    with os.fdopen(descriptor, "w") as opened:
        json.dump({"computer": socket.gethostname(), "address": address}, opened)
    return file


def _running_address(folder: Folder) -> str:
    with contextlib.suppress(OSError, ValueError, KeyError):
        noted = json.loads((folder.private / "address").read_bytes())
        address = str(noted["address"])
        if noted["computer"] == socket.gethostname() and address.startswith(f"http://{_LOOPBACK}:"):
            return address
    raise words.refusal("server.folder_in_use", Place(str(folder.root)))


def _announce(address: str, *, open_browser: bool) -> None:
    click.echo(address)
    if open_browser:
        # Some browsers return only when they are closed.
        opener = threading.Thread(target=webbrowser.open, args=[address], daemon=True)
        opener.start()
        opener.join(timeout=1)
