"""Starting the server, and ending it."""

import errno
import os
import socket
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from contextlib import closing, suppress
from pathlib import Path

import uvicorn

from paretosched.app.guard import HOST, Guard
from paretosched.app.server import create_app
from paretosched.app.solves import Solves
from paretosched.files.atomic import write_error
from paretosched.model.errors import InputError, printable


def run_app(
    port: int, folder: str, announce: Callable[[str, Path], object], *, browser: bool, compile_ahead: bool
) -> None:
    """Serve until Ctrl-C. `announce` gets the address and the folder as soon as requests are taken."""
    with _listen(port) as listener:
        place = _writable_folder(folder)
        with closing(Solves(compile_ahead=compile_ahead)) as solves, suppress(KeyboardInterrupt):
            guard = Guard(create_app(solves, place), listener.getsockname()[1])
            config = uvicorn.Config(
                guard,
                loop="asyncio",
                http="h11",
                ws="none",
                lifespan="off",
                log_level="error",
                access_log=False,  # Paths hold the token.
                proxy_headers=False,
                server_header=False,
                timeout_graceful_shutdown=3,
            )
            announce(guard.address, place)
            if browser:
                threading.Thread(target=webbrowser.open, args=(guard.one_time_address(),), daemon=True).start()
            uvicorn.Server(config).run([listener])


def _listen(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port))
    except OSError as error:
        cause = "it is in use, perhaps by this app in another window"
        if error.errno != errno.EADDRINUSE:
            cause = os.strerror(error.errno or 0)
        raise InputError(f"--port {port}: {cause}. Give another port, or --port 0 for any free one.") from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)  # Or a reply's body waits 40 ms behind its head.
    return listener


def _writable_folder(name: str) -> Path:
    if not name:
        raise InputError("--folder: the name is empty. Give a folder for the saved work.")
    folder = Path(os.path.abspath(os.path.expanduser(name)))
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder):
            return folder
    except OSError as error:
        cause = OSError(0, "it is a file") if isinstance(error, FileExistsError) else error
        refusal = write_error(printable(str(folder)), cause, "work cannot be saved there")
        raise type(refusal)(f"{refusal} Give another folder with --folder.") from None
