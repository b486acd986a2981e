"""libfilon inside programs that use FFTW themselves, fork, or set their own arithmetic."""
import platform
import re

import pytest

from filond import ROOT
from installation import shell

pytestmark = pytest.mark.library
HOSTS = ROOT / "tests/hosts"


@pytest.mark.parametrize("threads, scene", [
    ("omp", "two-threads"), ("threads", "two-threads"), ("threads", "first-call"),
    ("omp", "rules"), ("threads", "rules")])
def test_a_host_shares_the_planner(installed, tmp_path, threads, scene):
    shell(f"cc {HOSTS}/sharing.c -Wl,--no-as-needed -lfftw3_{threads} -lfftw3 -pthread "
          f"$(pkg-config --cflags --libs filon) -lm && timeout 60 ./a.out {scene}", tmp_path, **installed)


def test_a_host_plans_after_unloading_the_library_or_a_plugin_that_holds_it(installed, tmp_path):
    shell(f"cc {HOSTS}/unloading.c $(pkg-config --cflags filon) -lfftw3 -ldl && ./a.out libfilon.so.1",
          tmp_path, **installed)
    shell("cc -shared -u filon_prepare -o plugin.so -Wl,--as-needed "
          "$(pkg-config --variable=libdir filon)/libfilon.a $(pkg-config --libs --static filon)",
          tmp_path, **installed)
    assert "libfilon" not in shell("readelf -d plugin.so", tmp_path)
    shell("./a.out ./plugin.so", tmp_path)


@pytest.mark.parametrize("scene", ["planning", "first-calls"])
def test_a_host_forks_while_other_threads_are_in_the_library(installed, tmp_path, scene):
    shell(f"cc {HOSTS}/forking.c -pthread $(pkg-config --cflags --libs filon) -lm && "
          f"timeout 100 ./a.out {scene}", tmp_path, **installed)


def wrappers(folder):
    """Flags that put each call of a function in today's header between before() and after()."""
    functions = re.findall(r"^FILON_API (.*?)(filon_\w+)\(([^)]*)\);", (ROOT / "core/filon.h").read_text(),
                           re.M)
    assert {name for _, name, _ in functions} == set((ROOT / "core/exports.txt").read_text().split())
    source = f'#include "{HOSTS}/modes.h"\n#include <filon.h>\n'
    for kind, name, parameters in functions:
        arguments = "" if parameters == "void" else ", ".join(re.findall(r"(\w+)(?:,|$)", parameters))
        keep, give = ("", "") if kind == "void " else (f"{kind}kept = ", "return kept;")
        source += (f"{kind}__real_{name}({parameters});\n{kind}__wrap_{name}({parameters}) {{\n"
                   f"modes m = before(); {keep}__real_{name}({arguments}); after(m, __func__); {give} }}\n")
    (folder / "wrappers.c").write_text(source)
    return "wrappers.c " + " ".join(f"-Wl,--wrap={name}" for _, name, _ in functions)


MODES = ["upward", "downward", "toward-zero", "traps", "flags", "some-flags"] + (
    ["flush", "short"] if platform.machine() == "x86_64" else [])


@pytest.mark.parametrize("program", [HOSTS / "arithmetic.c", *sorted(ROOT.glob("tests/release/*/program.c"))],
                         ids=lambda path: path.parent.name)
def test_the_hosts_arithmetic_neither_matters_nor_changes(installed, tmp_path, program):
    """Between them, the releases' programs call every function."""
    shell(f"cc -D_GNU_SOURCE {program} {wrappers(tmp_path)} $(pkg-config --cflags --libs filon) -lm",
          tmp_path, **installed)
    usual = shell("./a.out", tmp_path, MODES="", **installed)
    for modes in [*MODES, " ".join(MODES[2:])]:
        assert shell("./a.out", tmp_path, MODES=modes, **installed) == usual, modes


@pytest.mark.parametrize("flags", ["", "-DFILON_USE_FENV"])
def test_loading_the_library_and_both_ways_to_set_the_arithmetic(installed, tmp_path, flags):
    shell(f"cc -O2 -D_GNU_SOURCE {flags} -I{ROOT}/core {HOSTS}/switching.c -ldl -lm", tmp_path)
    for modes in [*MODES, " ".join(MODES[2:])]:
        shell("./a.out libfilon.so.1", tmp_path, MODES=modes, **installed)
