"""Finding a Chromium for the page's tests.

Run as a script, it installs one if there is none, and never fails. With `--system` it tries only the system's package,
and needs nothing beyond the standard library.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

SETTING = "PARETOSCHED_CHROMIUM"
ADVICE = f"no Chromium was found: put one on PATH, or name it in {SETTING}"
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
FOREIGN_HOST = "foreign.test"
"""A name that the browser takes for 127.0.0.1."""
_ARGUMENTS = [
    f"--host-resolver-rules=MAP {FOREIGN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-gpu",
]
_SECONDS = 300


def find(playwright):
    """Return the browser in the setting, else one on PATH, else Playwright's own, else None."""
    if os.environ.get(SETTING):
        return shutil.which(os.environ[SETTING])
    return _on_system() or shutil.which(playwright.chromium.executable_path)


def _on_system():
    return next(filter(None, map(shutil.which, (*_NAMES, _ON_MACOS))), None)


def launch(playwright):
    """Start the browser without a screen, able to reach only 127.0.0.1. Raise LookupError if there is none."""
    path = find(playwright)
    if path is None:
        raise LookupError(ADVICE)
    return playwright.chromium.launch(executable_path=path, args=_ARGUMENTS)


def _is_there():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        return find(playwright) is not None


def _is_debian():
    """Ubuntu's package only points to a snap."""
    release = Path("/etc/os-release")
    return release.exists() and "ID=debian" in release.read_text().splitlines()


def _run(*commands):
    for command in commands:
        print(f"Installing Chromium for the page's tests: {' '.join(command)}", flush=True)
        # No pipes: one that a child process inherits would keep us waiting beyond the timeout.
        quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        try:
            subprocess.run(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, timeout=_SECONDS, **quiet)
        except (OSError, subprocess.TimeoutExpired):
            return


def install_system_package():
    """This is for root alone, so that no password is ever asked for."""
    if os.environ.get(SETTING) or _on_system():
        return
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get") and _is_debian():
        packages = ["chromium", "fonts-dejavu-core"]
        _run(["apt-get", "update", "-qq"], ["apt-get", "install", "-qq", "-y", "--no-install-recommends", *packages])


def install():
    if _is_there():
        return
    install_system_package()
    if not os.environ.get(SETTING) and not _is_there():
        _run([sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"])
    if not _is_there():
        print(f"The page's tests will be skipped, as {ADVICE}.")


if __name__ == "__main__":
    if "--system" in sys.argv:
        install_system_package()
    else:
        install()
