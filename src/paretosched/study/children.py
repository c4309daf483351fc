"""Child processes that exchange pickled messages with their parent.

They are plain subprocesses, since the daemon processes of Dask may not use `multiprocessing`. Each ends as soon as its
standard input closes, so none outlives its parent, however the parent ends.
"""

import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any, BinaryIO


def start_child(module: str, environment: Mapping[str, str]) -> subprocess.Popen[bytes]:
    """Start a process that runs the function ``serve`` of this module, with more variables in its environment."""
    return subprocess.Popen(
        [sys.executable, "-P", "-c", f"from {module} import serve; serve()"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONPATH": os.pathsep.join(sys.path), **environment},
        process_group=0,  # Ctrl-C is for the parent alone: an interrupted run must not pass for a finished one.
    )


def end_child(child: subprocess.Popen[bytes]) -> str:
    """Kill a child if it still runs, close its pipes, and say how it ended."""
    child.kill()
    with suppress(OSError), child:
        pass
    code = child.wait()
    return f"was killed by signal {-code}" if code < 0 else f"ended with status {code}"


def become_child(receive: Callable[[Any], object]) -> BinaryIO:
    """Hand each of the parent's messages to `receive`, in a thread of its own, and return the stream for replies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.getLogger("paretosched").setLevel(logging.ERROR)
    requests = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    replies = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    with open(os.devnull, "rb") as nothing:  # On Windows, loading a library can wait for a read of standard input.
        os.dup2(nothing.fileno(), sys.stdin.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    threading.Thread(target=_listen, args=(requests, receive), daemon=True).start()
    return replies


def _listen(requests: BinaryIO, receive: Callable[[Any], object]) -> None:
    try:
        while True:
            receive(pickle.load(requests))
    finally:
        os._exit(0)
