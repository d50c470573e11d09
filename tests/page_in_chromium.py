"""Starts `sepcore serve`, and finds things on its page. tests/serve/conftest.py has the browser."""

import os
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager

from duties import PRODUCTION
from playwright.sync_api import expect

import sepcore

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser"))), None)
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
IS_ROOT = hasattr(os, "geteuid") and os.geteuid() == 0


@contextmanager
def serving(folder, *arguments):
    command = [sys.executable, "-m", "sepcore", "serve", "--no-browser", *map(str, arguments)]
    with subprocess.Popen(
        command,
        cwd=folder,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        # As in a terminal. A test run in the background has Ctrl-C switched off.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            address = process.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/", address), process.stderr.read()
            yield process, address
        finally:
            process.kill()


def field(page, key):
    return page.locator(f'[id="{key}"]')


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def shell(result):
    return f"{result.vessel.diameter:.3f} m x {result.vessel.length:.3f} m"


def shows(page, keys=None, path=PRODUCTION):
    """Waits until the page has the vessel that the library gives for the case with these keys."""
    result = sepcore.size(sepcore.load_case(path, keys))
    expect(page.locator("#result:not(.out-of-date) #headline")).to_contain_text(shell(result))
    return result
