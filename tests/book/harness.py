"""Chromium, a web server and JupyterLab on loopback, for the browser tests and the benchmark."""

import functools
import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BOOK = Path(os.environ.get("LABYNB_BOOK", ROOT / "_build" / "html")).resolve()
PAGES = sorted(path.relative_to(BOOK).as_posix() for path in BOOK.glob("chapters/**/*.html"))
EXPLORER_PAGES = [page for page in PAGES if b' lb-explorer"' in (BOOK / page).read_bytes()]
PATIENCE = 90  # seconds: only a hang should run into it, however busy the machine

_BROWSERS = ("chromium", "chromium-browser", "google-chrome")
_QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    # The browser's own toolbar and its cache of past pages cost more than the pages under test.
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,"
    "WebUIReloadButton,PreloadTopChromeWebUI,RenderDocument,BackForwardCache,PaintHolding,"
    "Translate,OptimizationHints,MediaRouter,HttpsUpgrades,SpareRendererForSitePerProcess",
]


def find_chromium():
    names = [os.environ["LABYNB_CHROMIUM"]] if "LABYNB_CHROMIUM" in os.environ else _BROWSERS
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium():
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=find_chromium(), args=_QUIET)


class _Handler(SimpleHTTPRequestHandler):
    def log_message(self, *args):
        pass

    def do_GET(self):
        if self.path == "/favicon.ico":  # asked for by the browser, not by the book
            self.send_response(204)
            self.end_headers()
        else:
            super().do_GET()


class _Server(ThreadingHTTPServer):
    request_queue_size = 64

    def handle_error(self, *args):
        pass  # a page closed in the middle of a download


@contextmanager
def serve(folder):
    """Yield the address of a web server for `folder`."""
    with _Server(("127.0.0.1", 0), functools.partial(_Handler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@contextmanager
def tab(browser, home, **options):
    """Yield a page that may fetch nothing from outside `home`, and a list of what goes wrong."""
    with browser.new_context(**options) as context:
        context.set_default_timeout(PATIENCE * 1000)
        page, faults = context.new_page(), []

        def refuse(route):
            faults.append(f"outside request: {route.request.url}")
            route.abort()

        context.route(re.compile(f"^(?!blob:|{re.escape(home).replace('/', '[/]')})"), refuse)
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        page.on(
            "console",
            lambda line: line.type == "error" and faults.append(f"{line.text} {line.location}"),
        )
        yield page, faults


def visit(page, address):
    """Open a page of the book, and wait until its maths is set and its explorers are awake."""
    page.goto(address)
    page.evaluate(
        "async () => { await window.MathJax?.startup?.promise; await document.fonts.ready }"
    )
    page.wait_for_function("!document.querySelector('.lb-explorer:not([data-state=ready])')")


@contextmanager
def jupyterlab(browser, notebook):
    """Yield a page in which JupyterLab has run every cell of a copy of `notebook`."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder, token = Path(scratch), secrets.token_hex()
        shutil.copy(notebook, folder)
        settings = folder / "config/lab/user-settings/@jupyterlab/notebook-extension"
        settings.mkdir(parents=True)
        # Otherwise JupyterLab leaves cells that are off the screen out of the page.
        (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
        private = {f"JUPYTER_{kind.upper()}_DIR": str(folder / kind) for kind in _JUPYTER_FOLDERS}
        path = os.pathsep.join([str(Path(sys.executable).parent), os.environ.get("PATH", "")])
        private["LABYNB_CHECKS"] = "interactive"  # as for a reader, though pytest starts it
        with (folder / "log").open("w") as log:
            server = subprocess.Popen(
                [sys.executable, "-m", "jupyterlab", *_LAB_OPTIONS],
                cwd=folder,
                env={**os.environ, **private, "JUPYTER_TOKEN": token, "PATH": path},
                stdout=log,
                stderr=log,
            )
        try:
            home = _lab_address(server, folder)
            with tab(browser, home, viewport={"width": 1400, "height": 1000}) as (page, _):
                page.goto(f"{home}lab/tree/{Path(notebook).name}?token={token}")
                page.wait_for_function(
                    "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
                    "?.status === 'idle'"
                )
                page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
                page.wait_for_selector(".lb-live .lb-panel")
                yield page
        finally:
            server.terminate()
            server.wait(PATIENCE)


_JUPYTER_FOLDERS = ("config", "data", "runtime")
_LAB_OPTIONS = [
    "--no-browser",
    "--allow-root",
    "--ip=127.0.0.1",
    "--port=0",
    "--expose-app-in-browser",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LanguageServerManager.autodetect=False",
]


def _lab_address(server, folder):
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        if "is running at" in (folder / "log").read_text():
            record = next(folder.glob("runtime/jpserver-*.json"))
            return json.loads(record.read_text())["url"]
        time.sleep(0.1)
    raise RuntimeError(f"JupyterLab did not start:\n{(folder / 'log').read_text()}")
