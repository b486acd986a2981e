"""Installs from a clone and from the package, and uses the result from outside the checkout.

The clone is of the last commit. Installing the package needs root.
"""
import os
import re
import shutil
import sys

import pytest

from filond import ROOT, Daemon
from installation import shell

CPLUSPLUS = """#include <filon.h>
#include <complex>
int main() {
    filon_problem problem = FILON_PROBLEM(0, 0);
    std::complex<double> moments[2];
    return filon_moments(&problem, 1, reinterpret_cast<filon_complex *>(moments)) || moments[0] != -4.0;
}
"""


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    shell(f"git clone -q {ROOT.as_uri()} . && make -j{os.cpu_count()}", folder)
    return folder


def use_installation(folder, daemon_path, **environment):
    shutil.copy(ROOT / "api/examples/sweep.c", folder)
    (folder / "user.cc").write_text(CPLUSPLUS)
    for link in ("$(pkg-config --cflags --libs filon)",
                 "$(pkg-config --cflags --libs --static filon) -static"):
        assert "-6.2831678979" in shell(f"cc sweep.c {link} -lm -o sweep && ./sweep", folder, **environment)
    shell("c++ -Wall -Wextra -Werror -pedantic user.cc $(pkg-config --cflags --libs filon) -o user && ./user",
          folder, **environment)
    assert "[libfilon.so.1]" in shell("readelf -d user", folder)
    command = os.path.join(os.path.dirname(daemon_path), "filon")
    assert shell(f"{command} 'sin(x^2)' 0 inf", folder).startswith("0.626657068657")
    with Daemon(command=["env", "-C", folder, daemon_path]) as daemon:
        assert daemon.ask("/v1/integrate?f=exp(x)&alpha=0")["status"] == "converged"
        assert daemon.send("/").status == daemon.send("/openapi.yaml").status == 200


def test_make_install_and_uninstall(clone, tmp_path):
    prefix, stage = tmp_path / "prefix", tmp_path / "stage"
    shell(f"make install PREFIX={prefix} DESTDIR={stage}", clone)
    assert not prefix.exists()
    shutil.copytree(f"{stage}{prefix}", prefix, symlinks=True)
    use_installation(tmp_path, prefix / "bin/filond", PKG_CONFIG_PATH=f"{prefix}/lib/pkgconfig",
                     LD_LIBRARY_PATH=f"{prefix}/lib")
    shell(f"make uninstall PREFIX={prefix} DESTDIR={stage}", clone)
    assert all(path.is_dir() for path in stage.rglob("*"))


def test_the_debian_package(clone, tmp_path):
    assert "filon" not in shell("dpkg-query -W -f '${Package}\\n'", clone).split(), "already installed"
    shell("make deb && dpkg -i build/filon_*.deb", clone)
    try:
        depends = shell("dpkg-query -W -f '${Depends}' filon", tmp_path)
        assert all(name in depends for name in ("libfftw3", "libgsl", "libjansson", "libmicrohttpd", "zlib"))
        files = shell("dpkg -L filon", tmp_path)
        assert "man1/filon.1.gz" in files and "man1/filond.1.gz" in files
        unit = "/lib/systemd/system/filond.service"
        assert "filond" not in shell(f"systemd-analyze verify --man=no {unit} 2>&1", tmp_path)
        use_installation(tmp_path, "/usr/bin/filond")
    finally:
        shell("dpkg --purge filon", tmp_path)
    assert not os.path.exists("/usr/bin/filond")


def test_the_package_has_a_settings_file_that_states_the_defaults(clone, tmp_path):
    shell(f"make deb && dpkg-deb --raw-extract build/filon_*.deb {tmp_path}/tree", clone)
    assert (tmp_path / "tree/DEBIAN/conffiles").read_text() == "/etc/default/filond\n"
    text = (tmp_path / "tree/etc/default/filond").read_text()
    assert not re.search(r"^[^#\n]", text, re.MULTILINE)
    settings = dict(re.findall(r"^#(FILOND_\w+)=(.*)", text, re.MULTILINE))
    program = tmp_path / "tree/usr/bin/filond"
    defaults = re.findall(r"--([a-z-]+) .*\(([\d.]+)\)$", shell(f"{program} --help", clone), re.MULTILINE)
    assert settings == {"FILOND_ACCESS_LOG": "0"} | {
        "FILOND_" + flag.upper().replace("-", "_"): value for flag, value in defaults}
    with Daemon(command=[program], environment=settings) as daemon:
        assert "warning" not in daemon.log


def test_a_build_with_ofast_keeps_ieee_arithmetic(clone):
    shell(f"make -j{os.cpu_count()} BUILD=fast CFLAGS=-Ofast", clone)
    shell("cc -Icore tests/hosts/unloading.c -lfftw3 -ldl -o fast/host && fast/host fast/libfilon.so", clone)
    with Daemon(command=[clone / "fast/filond"]) as daemon:
        assert daemon.ask("/v1/evaluate?f=1/x&x=0")["values"]["re"] == [None]
        assert daemon.ask("/v1/evaluate?f=sqrt(x)/2&x=-1")["values"]["re"] == [None]
        assert daemon.ask("/v1/evaluate?f=x/2&x=1e-310")["values"]["re"] == [1e-310 / 2]


def test_pip_installs_the_client(clone, tmp_path, server):
    shell(f"{sys.executable} -m venv --system-site-packages venv && venv/bin/pip install --no-index "
          f"--no-build-isolation 'git+{clone.as_uri()}#subdirectory=api/python'", tmp_path)
    script = "import filon; print(filon.__file__, filon.nodes(2).tolist())"
    output = shell(f"venv/bin/python -c '{script}'", tmp_path, FILON_URL=server.url)
    assert output.startswith(str(tmp_path)) and output.endswith("[1.0, 0.0, -1.0]\n")
    assert list(tmp_path.glob("venv/lib/*/site-packages/filon/py.typed"))
