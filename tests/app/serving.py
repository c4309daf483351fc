"""The real server, as a process of its own on loopback."""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from urllib.parse import parse_qs, urlsplit

import httpx
import psutil


class App:
    """`address` is what the app printed, `root` is its scheme, host and port, and `client` sends its token."""

    def __init__(
        self, folder, port=0, options=("--no-compile",), command=(sys.executable, "-m", "paretosched"), **more
    ):
        self.folder = folder
        self._errors = tempfile.TemporaryFile("a+")  # noqa: SIM115
        arguments = [*command, "app", "--no-browser", "--port", str(port), "--folder", str(folder), *options]
        self.process = subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=self._errors, text=True, **more)
        self.address = self.process.stdout.readline().strip()
        assert self.address, self.errors
        parts = urlsplit(self.address)
        self.port = parts.port
        self.root = f"http://{parts.netloc}"
        self.token = parse_qs(parts.query)["token"][0]
        self.client = self.new_client(Authorization=f"Bearer {self.token}")

    def new_client(self, **headers):
        return httpx.Client(base_url=self.root, headers=headers, timeout=60, trust_env=False, verify=False)

    @property
    def errors(self):
        """What it has written to standard error."""
        self._errors.seek(0)
        return self._errors.read()

    def workers(self):
        """Return its live child processes, as those of psutil."""
        return [child for child in psutil.Process(self.process.pid).children() if is_alive(child)]

    def close(self):
        """Kill it, as a power cut would. Its workers end by themselves."""
        self.client.close()
        self.process.kill()
        self.process.communicate()
        self._errors.close()


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


def eventually(look, seconds=240):
    """Return the first true value of a function. The limit leaves time to compile."""
    end = time.monotonic() + seconds
    while not (seen := look()):
        assert time.monotonic() < end, "it did not happen"
        time.sleep(0.03)
    return seen
