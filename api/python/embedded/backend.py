"""The build backend (PEP 517 and 660) of the package with its engine.

The Makefile alone knows how libfilon must be compiled, so this runs make and packs the result.
"""
from __future__ import annotations

import base64
import contextlib
import hashlib
import io
import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

if sys.version_info >= (3, 11):
    import tomllib
else:
    import tomli as tomllib

PROJECT = tomllib.loads(Path("pyproject.toml").read_text("utf-8"))["project"]
STEM = f"{PROJECT['name']}-{PROJECT['version']}"
PACKAGE = Path("api/python/filon")
ENGINE = "_engine" + sysconfig.get_config_var("EXT_SUFFIX")

SOURCES = ["pyproject.toml", "Makefile", "LICENSE", "README.md", PROJECT["readme"],
           "api/python/filon/**/*", "api/python/embedded/*", "core/**/*", "server/service/*"]

CC, CXX = os.environ.get("CC", "cc"), os.environ.get("CXX", "g++")
PKG_CONFIG = os.environ.get("PKG_CONFIG", "pkg-config")

#: What the build needs, and its package in Debian or Ubuntu, and in Fedora.
TOOLS = {CC: ("gcc", "gcc"), CXX: ("g++", "gcc-c++"), "make": ("make", "make"),
         PKG_CONFIG: ("pkg-config", "pkgconf")}
MODULES = {"fftw3": ("libfftw3-dev", "fftw-devel"), "gsl": ("libgsl-dev", "gsl-devel")}
HEADERS = {"boost/math/tools/config.hpp": ("libboost-dev", "boost-devel"),
           "Python.h": ("python3-dev", "python3-devel")}
#: Arb is a part of FLINT from Debian 13 and Ubuntu 24.04 on.
ARB_HEADERS = ("flint/acb_hypgeom.h", "acb_hypgeom.h")
_SYSTEM = Path("/etc/os-release").read_text("utf-8") if Path("/etc/os-release").exists() else ""
ARB = ("libflint-arb-dev" if "bookworm" in _SYSTEM or "jammy" in _SYSTEM else "libflint-dev", "flint-devel")


def _succeeds(command: str, text: str = "") -> bool:
    return subprocess.run(command, shell=True, input=text, text=True, capture_output=True).returncode == 0


def _missing() -> dict[str, tuple[str, str]]:
    missing = {tool: names for tool, names in TOOLS.items() if not shutil.which(tool.split()[0])}
    include = shlex.quote(sysconfig.get_path("include"))
    for module, names in MODULES.items():
        if PKG_CONFIG in missing or not _succeeds(f"{PKG_CONFIG} --exists {module}"):
            missing[module] = names
    for header, names in HEADERS.items():
        if CXX in missing or not _succeeds(f"{CXX} $CPPFLAGS -I{include} -E -xc++ -", f"#include <{header}>"):
            missing[header] = names
    if not any(_succeeds(f"{CC} $CPPFLAGS -E -xc -", f"#include <{header}>") for header in ARB_HEADERS):
        missing["Arb"] = ARB
    return missing


def _check_machine() -> None:
    way_out = "To talk to a daemon, no compiler is needed: pip install ./api/python"
    if sys.platform != "linux":
        sys.exit(f"Filon's engine builds on Linux only.\n{way_out}")
    if missing := _missing():
        debian, fedora = (" ".join(names) for names in zip(*missing.values()))
        sys.exit(f"Filon's engine needs {', '.join(missing)}.\n"
                 f"On Debian or Ubuntu: sudo apt-get install {debian}\n"
                 f"On Fedora: sudo dnf install {fedora}\n{way_out}")


def _announce(message: str) -> None:
    """pip shows a backend's output only with -v, so this also goes straight to the terminal, if any."""
    print(message, file=sys.stderr, flush=True)
    if not sys.stderr.isatty():
        with contextlib.suppress(OSError), open("/dev/tty", "w") as terminal:
            terminal.write(f"\n  {message}\n")


def _compile() -> bytes:
    """In a folder of its own, so that no object comes from other flags or another Python."""
    _check_machine()
    cpus = len(os.sched_getaffinity(0))
    _announce(f"Filon is compiling its engine on {cpus} CPU{'s' * (cpus > 1)}. That takes a minute or two.")
    with tempfile.TemporaryDirectory() as build:
        engine = Path(build, "python/_engine.so")
        subprocess.run(["make", "-s", f"-j{cpus}", f"BUILD={build}",
                        f"PYTHON={sys.executable}", str(engine)], check=True,
                       env={"CFLAGS": "-O3"} | dict(os.environ))
        return engine.read_bytes()


def _metadata() -> bytes:
    fields = [("Metadata-Version", "2.1"), ("Name", PROJECT["name"]), ("Version", PROJECT["version"]),
              ("Summary", PROJECT["description"]), ("License", PROJECT["license"]["text"]),
              ("Requires-Python", PROJECT["requires-python"]),
              *(("Requires-Dist", name) for name in PROJECT["dependencies"]),
              ("Description-Content-Type", "text/markdown")]
    head = "".join(f"{name}: {value}\n" for name, value in fields)
    return f"{head}\n".encode() + Path(PROJECT["readme"]).read_bytes()


def _tag() -> str:
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    return f"{python}-{python}{sys.abiflags}-{sysconfig.get_platform().replace('-', '_').replace('.', '_')}"


def _record(name: str, data: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(data)}\n"


def _write_wheel(folder: str, files: dict[str, bytes]) -> str:
    info, name = f"{STEM}.dist-info", f"{STEM}-{_tag()}.whl"
    wheel = f"Wheel-Version: 1.0\nGenerator: filon\nRoot-Is-Purelib: false\nTag: {_tag()}\n"
    files = files | {f"{info}/METADATA": _metadata(), f"{info}/WHEEL": wheel.encode(),
                     f"{info}/LICENSE": Path("LICENSE").read_bytes()}
    record = "".join(_record(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    with zipfile.ZipFile(Path(folder, name), "w") as archive:
        for path, data in (files | {f"{info}/RECORD": record.encode()}).items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return name


def _files(pattern: str) -> list[Path]:
    return sorted(path for path in Path().glob(pattern)
                  if path.is_file() and path.suffix not in (".so", ".pyc"))


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    files = {str(path.relative_to(PACKAGE.parent)): path.read_bytes() for path in _files(f"{PACKAGE}/**/*")}
    return _write_wheel(wheel_directory, files | {f"filon/{ENGINE}": _compile()})


def build_editable(wheel_directory: str, config_settings: object = None,
                   metadata_directory: str | None = None) -> str:
    engine = _compile()
    (PACKAGE / ENGINE).unlink(missing_ok=True)  # a running program may have it mapped
    (PACKAGE / ENGINE).write_bytes(engine)
    return _write_wheel(wheel_directory, {"filon.pth": os.fsencode(PACKAGE.parent.resolve()) + b"\n"})


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    files = {str(path): path.read_bytes() for pattern in SOURCES for path in _files(pattern)}
    newest = max(int(os.path.getmtime(path)) for path in files)
    with tarfile.open(Path(sdist_directory, f"{STEM}.tar.gz"), "w:gz") as archive:
        for path, data in (files | {"PKG-INFO": _metadata()}).items():
            entry = tarfile.TarInfo(f"{STEM}/{path}")
            entry.size, entry.mtime = len(data), newest
            archive.addfile(entry, io.BytesIO(data))
    return f"{STEM}.tar.gz"
