"""The build under test, installed as a user would have it."""
import os
import subprocess
from pathlib import Path

from filond import FILOND, ROOT

BUILD = Path(FILOND).parent


def shell(command, folder, **environment):
    """The command's output. It must succeed, and knows nothing of the make that runs the tests."""
    inherited = {name: value for name, value in os.environ.items()
                 if name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS", "PYTHONPATH")}
    result = subprocess.run(command, shell=True, cwd=folder, text=True, capture_output=True,
                            env=inherited | environment)
    assert result.returncode == 0, (
        f"{command}: exit {result.returncode}\n{result.stdout[-2000:]}{result.stderr[-2000:]}")
    return result.stdout


def install(folder):
    """Returns the environment in which compilers and programs find it."""
    prefix, stage = folder / "prefix", folder / "stage"
    shell(f"make --assume-old=all install BUILD={BUILD} PREFIX={prefix} DESTDIR={stage}", ROOT)
    Path(f"{stage}{prefix}").rename(prefix)
    return {"PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig", "LD_LIBRARY_PATH": f"{prefix}/lib"}
