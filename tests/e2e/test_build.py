"""The commands that make would run, and those that the manual prints."""
import re

import pytest

from filond import ROOT
from installation import shell

pytestmark = pytest.mark.library


def commands(settings, folder):
    listing = shell(f"make -n BUILD={folder} {settings} all {folder}/unit", ROOT).replace("\\\n", "")
    return [line.split() for line in listing.splitlines() if " -o " in line]


@pytest.mark.parametrize("settings", [
    "CFLAGS=-Ofast", "CFLAGS='-O3 -ffast-math' CXXFLAGS=-Ofast", "LDFLAGS=-funsafe-math-optimizations",
    "CPPFLAGS=-ffast-math", "CC='cc -Ofast' CXX='c++ -Ofast'"])
def test_fast_math_reaches_no_compiler_or_linker(settings, tmp_path):
    lines = commands(settings, tmp_path)
    assert any("-shared" in words for words in lines) and any("-std=c++17" in words for words in lines)
    for words in lines:
        assert not {"-Ofast", "-ffast-math", "-funsafe-math-optimizations"} & set(words)
        assert "-c" not in words or {"-fno-fast-math", "-ffp-contract=off"} <= set(words)


def test_other_flags_pass_whole(tmp_path):
    link, = (words for words in commands(r"LDFLAGS='-Wl,-rpath,\$$ORIGIN'", tmp_path) if "-shared" in words)
    assert r"-Wl,-rpath,\$ORIGIN" in link


def test_apples_linker_gets_no_gnu_option(tmp_path):
    link, = (" ".join(words) for words in commands("APPLE=yes", tmp_path) if "-shared" in words)
    assert "-install_name" in link and not re.search("-soname|-z,|--version-script", link)


def test_the_manuals_commands_link_its_example(installed, tmp_path):
    page = (ROOT / "docs/library.md").read_text()
    (tmp_path / "example.c").write_text(re.search(r"```c\n(.*?)```", page, re.DOTALL)[1])
    shared, static = re.findall(r"^cc .*", page, re.MULTILINE)
    for command in (shared, static):
        assert "-6.2831678979" in shell(f"{command}\n./example", tmp_path, **installed)
        assert ("libfilon.so" in shell("readelf -d example", tmp_path)) == (command == shared)
        (tmp_path / "example").unlink()
