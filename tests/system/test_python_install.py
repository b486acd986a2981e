"""Installs the Python package in each way, from the last commit, and uses it outside the checkout."""
import os
import subprocess
import sys

import pytest

from filond import ROOT
from installation import shell

PIP = "venv/bin/pip install --no-index --no-build-isolation"
WITH_ENGINE = """
import math, filon
value, error = filon.integrate(math.log, 0, 1)
assert abs(value + 1) <= error < 1e-12
assert abs(filon.integrate("besselj(0, x)", 0, "inf").value - 1) < 1e-12
assert filon.quad(math.exp, 0, 1).trace.traced
print(filon.__file__)
"""
WITHOUT_ENGINE = """
import math, warnings, filon
with warnings.catch_warnings(record=True) as issued:
    filon.integrate(abs, max_evaluations=200)
assert not filon.has_engine and "`pip install .`" in str(issued[0].message)
assert abs(filon.integrate("besselj(0, x)", 0, "inf").value - 1) < 1e-12
assert filon.quad(math.exp, 0, 1).trace.traced
print(filon.__file__)
"""


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    shell(f"git clone -q {ROOT.as_uri()} .", folder)
    return folder


@pytest.fixture
def home(tmp_path):
    shell(f"{sys.executable} -m venv --system-site-packages venv", tmp_path)
    return tmp_path


def use(script, home, url=""):
    (home / "script.py").write_text(script)
    assert shell("venv/bin/python script.py", home, FILON_URL=url).startswith(str(home / "venv"))
    assert list(home.glob("venv/lib/*/site-packages/filon/py.typed"))


def test_from_git(clone, home):
    shell(f"{PIP} git+{clone.as_uri()}", home)
    use(WITH_ENGINE, home)
    shell("venv/bin/pip uninstall -y filon", home)
    assert not list(home.glob("venv/lib/*/site-packages/filon*"))


def test_an_sdist_and_the_wheel_made_from_it(clone, home):
    """The test above has the optimised build, which takes much longer."""
    shell(f"{sys.executable} -m build --no-isolation --sdist --outdir dist {clone}", home)
    wheel = "venv/bin/pip wheel --no-index --no-build-isolation --no-deps -w dist dist/filon-*.tar.gz"
    on_a_terminal = f"import pty; pty.spawn(['sh', '-c', '{wheel}'])"
    assert "Filon is compiling" in shell(f'{sys.executable} -c "{on_a_terminal}" </dev/null', home,
                                         CFLAGS="-O0")
    shell(f"{sys.executable} -m wheel unpack dist/filon-*.whl -d unpacked", home)  # checks the hashes
    shell(f"{PIP} dist/filon-*.whl", home, PATH="/nowhere")
    use(WITH_ENGINE, home)
    assert shell("git status --porcelain", clone) == ""


def test_a_missing_dependency_is_named(clone, home):
    (home / "modules").mkdir()
    shell("cp $(pkg-config --variable=pcfiledir fftw3)/fftw3.pc modules", home)
    result = subprocess.run([*PIP.split(), clone], cwd=home, text=True, capture_output=True,
                            env=os.environ | {"PKG_CONFIG_LIBDIR": str(home / "modules")})
    assert result.returncode != 0
    assert "apt-get install libgsl-dev\n" in result.stderr and "pip install ./api/python" in result.stderr


def test_the_client_alone_needs_no_compiler(clone, home, server):
    shell(f"{PIP} {clone}/api/python", home, PATH="/nowhere")
    use(WITHOUT_ENGINE, home, server.url)
