"""Finding a Chromium for the page's tests. Run as a script, it installs one if there is none, and never fails."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

SETTING = "PARETOSCHED_CHROMIUM"
ADVICE = f"no Chromium was found: put one on PATH, or name it in {SETTING}"
_NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_ON_MACOS = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
_SECONDS = 300


def find(playwright):
    """Return the browser in the setting, else one on PATH, else Playwright's own, else None."""
    if os.environ.get(SETTING):
        return shutil.which(os.environ[SETTING])
    return next(filter(None, map(shutil.which, (*_NAMES, _ON_MACOS, playwright.chromium.executable_path))), None)


def launch(playwright):
    """Start the browser without a screen, unable to look up any host. Raise LookupError if there is none."""
    path = find(playwright)
    if path is None:
        raise LookupError(ADVICE)
    return playwright.chromium.launch(executable_path=path, args=["--host-resolver-rules=MAP * ~NOTFOUND"])


def _is_there():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        return find(playwright) is not None


def _installers():
    """Yield lists of commands. The system's packages are for root alone, so that no password is ever asked for."""
    if hasattr(os, "geteuid") and os.geteuid() == 0 and shutil.which("apt-get") and _is_debian():
        install = ["apt-get", "install", "-qq", "-y", "--no-install-recommends", "chromium", "fonts-dejavu-core"]
        yield [["apt-get", "update", "-qq"], install]
    yield [[sys.executable, "-m", "playwright", "install", "--no-shell", "chromium"]]


def _is_debian():
    """Ubuntu's package only points to a snap."""
    release = Path("/etc/os-release")
    return release.exists() and "ID=debian" in release.read_text().splitlines()


def install():
    if _is_there():
        return
    for commands in () if os.environ.get(SETTING) else _installers():
        for command in commands:
            print(f"Installing Chromium for the page's tests: {' '.join(command)}", flush=True)
            # No pipes: one that a child process inherits would keep us waiting beyond the timeout.
            quiet = {"stdin": subprocess.DEVNULL, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
            try:
                subprocess.run(
                    command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"}, timeout=_SECONDS, **quiet
                )
            except (OSError, subprocess.TimeoutExpired):
                break
        if _is_there():
            return
    print(f"The page's tests will be skipped, as {ADVICE}.")


if __name__ == "__main__":
    install()
