"""Run one notebook in this interpreter, whatever kernels and settings its reader has."""

import os
import re
import sys
import tempfile
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbformat import NotebookNode

from labynb.display.chapter import level_of_checks

# What a kernel runs before the first cell. An obsolete key in matplotlibrc and a cold font cache
# are logged as matplotlib loads, and would otherwise be a cell's error output. Most of what a
# kernel allocates is modules and artists that stay, so collecting garbage seldom saves time.
_START = """
import gc, logging
gc.set_threshold(100_000, 20, 100)
logging.getLogger("matplotlib").setLevel(logging.ERROR)
import matplotlib.font_manager, matplotlib.style
logging.getLogger("matplotlib").setLevel(logging.NOTSET)
"""
# A reader's seal may be outside a model's range. Their page says so, and still builds.
_START_FOR_READERS = """
import warnings
from labynb.display.chapter import RangeNotes
warnings.showwarning = RangeNotes(warnings.showwarning).__call__
"""


class _ThisInterpreter(AsyncKernelManager):
    @property
    def kernel_spec(self) -> KernelSpec:
        start = _START + ("" if level_of_checks() == "strict" else _START_FOR_READERS)
        launcher = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        return KernelSpec(argv=[*launcher, f"--IPKernelApp.exec_lines=exec({start!r}, dict())"])


class Run:
    """The run of one notebook, which fills in its outputs. ``options`` are nbclient's."""

    def __init__(
        self, notebook: NotebookNode, path: Path, folder: Path | None, **options: Any
    ) -> None:
        self._path, self._folder = path, folder
        self._client = NotebookClient(
            notebook,
            kernel_manager_class=_ThisInterpreter,
            shutdown_kernel="immediate",
            store_widget_state=False,
            record_timing=False,
            startup_timeout=300,
            **options,
        )

    def __call__(self) -> str:
        """Return what went wrong, or an empty string. With no ``folder`` it runs in a new one."""
        with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryFile() as log:
            manager = self._client.create_kernel_manager()
            manager.connection_file = os.path.join(scratch, "kernel.json")
            if os.name == "posix" and len(scratch) < 80:  # the limit on a socket's path
                manager.transport, manager.ip = "ipc", os.path.join(scratch, "k")
            folder, environment = str(self._folder or scratch), self._environment(scratch)
            try:
                self._client.execute(cwd=folder, env=environment, stdout=log, stderr=log)
            except Exception as error:
                message = str(error)
                if isinstance(error, RuntimeError):  # the kernel died, and its log may say why
                    log.seek(0)
                    message += "\n" + log.read().decode(errors="replace")[-2000:]
                return re.sub(r"\x1b\[[0-9;]*m", "", message).strip() or type(error).__name__
        return ""

    def stop(self) -> None:
        """Kill the kernel, if it is running. Any thread may call this."""
        provisioner = getattr(self._client.km, "provisioner", None)
        if process := getattr(provisioner, "process", None):
            process.kill()

    def _environment(self, scratch: str) -> dict[str, str]:
        inherited = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
        return {
            # Each core has a notebook of its own.
            "OMP_NUM_THREADS": "1",
            "OPENBLAS_NUM_THREADS": "1",
            **inherited,
            "PATH": os.pathsep.join([os.path.dirname(sys.executable), os.environ.get("PATH", "")]),
            "LABYNB_IMAGES": "off",  # the site shows each figure's SVG, and never its PNG
            "IPYTHONDIR": scratch,
            "LABYNB_CHECKS": level_of_checks(),
            "LABYNB_NOTEBOOK": str(self._path),
        }
