"""Run the notebooks before Sphinx reads them, one on each core, and say plainly what failed.

MyST-NB then takes their outputs from a cache that lasts for this build alone.
"""

import os
import re
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import nullcontext
from logging import getLogger
from pathlib import Path
from typing import Any

from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from myst_nb.core.read import create_nb_reader
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.errors import SphinxError
from sphinx.util import logging

from labynb.display.chapter import CHANGED, level_of_checks
from labynb.display.sphinx_extension.kernel import Run
from labynb.display.sphinx_extension.released import OUTDATED, soft_checks

MOST_KERNELS = 8  # each takes about 300 MB
# Dumps of settings, and talk of a cache that would suggest outputs kept from an earlier build.
_NOISE = re.compile("Using cached notebook|Using jupyter-cache at|myst(-nb)? v[%\\d]")
_logger = logging.getLogger(__name__)


class NotebookError(SphinxError):
    category = "The book did not build"


def _run_notebooks(app: Sphinx, env: Any, pages: list[str]) -> None:
    config = env.mystnb_config
    if config.execution_mode == "off":
        return
    scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    app.connect("build-finished", lambda *_: scratch.cleanup())
    env.mystnb_config = config.copy(execution_mode="cache", execution_cache_path=scratch.name)
    cache, failures = get_cache(scratch.name), []
    notebooks = dict(_notebooks(env, pages))
    for path, failure, seconds in _run_all(notebooks, env):
        name, notebook = path.relative_to(app.srcdir).as_posix(), notebooks[path]
        _logger.info(f"{name} {'failed after' if failure else 'ran in'} {seconds:.1f} s")
        if failure:
            failures.append(f"{name} failed. {failure}")
        _report_streams(name, notebook, _settings(env, notebook).output_stderr)
        bundle = CacheBundleIn(notebook, str(path), data={"execution_seconds": seconds})
        cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)
    if failures and config.execution_raise_on_error:
        raise NotebookError("\n\n".join(failures))
    for failure in failures:
        _logger.warning(failure)


def _notebooks(env: Any, pages: list[str]) -> Iterator[tuple[Path, NotebookNode]]:
    """Yield the notebooks to run, longest first, so that the cores finish together."""
    paths = [Path(env.doc2path(page)) for page in pages]
    for path in sorted(paths, key=lambda path: -path.stat().st_size):
        try:
            text = path.read_text(encoding="utf-8-sig")
            reader = create_nb_reader(str(path), env.myst_config, env.mystnb_config, text)
            notebook = reader.read(text) if reader else None
        except Exception as error:
            raise NotebookError(f"{path} cannot be read. {error}") from error
        if notebook is None:
            continue
        settings = _settings(env, notebook)
        excluded = any(map(path.match, settings.execution_excludepatterns))
        if settings.execution_mode != "off" and not excluded:
            yield path, notebook


def _settings(env: Any, notebook: NotebookNode) -> Any:
    return env.mystnb_config.copy(**notebook.metadata.get("mystnb", {}))


def _run_all(notebooks: dict[Path, NotebookNode], env: Any) -> Iterator[tuple[Path, str, float]]:
    runs = {}
    for path, notebook in notebooks.items():
        settings = _settings(env, notebook)
        own = notebook.metadata.get("execution", {})
        timeout = own.get("timeout", settings.execution_timeout)
        runs[path] = Run(
            notebook,
            path,
            None if settings.execution_in_temp else path.parent,
            timeout=timeout if timeout and timeout > 0 else None,
            allow_errors=own.get("allow_errors", settings.execution_allow_errors),
        )

    def timed(path: Path) -> tuple[Path, str, float]:
        start = time.perf_counter()
        with nullcontext() if level_of_checks() == "strict" else soft_checks(notebooks[path]):
            return path, runs[path](), time.perf_counter() - start

    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(min(cores or 1, MOST_KERNELS))
    try:
        for finished in as_completed([pool.submit(timed, path) for path in runs]):
            yield finished.result()
    finally:  # as on Ctrl-C, which does not reach the kernels
        pool.shutdown(wait=False, cancel_futures=True)
        for run in runs.values():
            run.stop()
        pool.shutdown()


def _report_streams(name: str, notebook: NotebookNode, on_stderr: str) -> None:
    """MyST-NB would say that a cell wrote to standard error, but not what it wrote."""
    for number, cell in enumerate(notebook.cells, start=1):
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr" and on_stderr not in ("show", "remove"):
                _logger.warning(f"{name}, cell {number}, wrote to standard error:\n{output.text}")
            elif output.get("name") == "stdout" and CHANGED in output.text:
                _logger.info(f"{name} has changed inputs, so its text was not checked.")
            elif output.get("name") == "stdout" and OUTDATED in output.text:
                _logger.info(f"{name}, cell {number}: a number in the text near it is outdated.")


def setup(app: Sphinx) -> None:
    app.connect("env-before-read-docs", _run_notebooks)
    for handler in getLogger(logging.NAMESPACE).handlers:
        handler.addFilter(lambda record: not _NOISE.search(str(record.msg)))
