"""libfilon inside programs that use FFTW themselves, fork, or set their own arithmetic."""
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
