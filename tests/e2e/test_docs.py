"""The examples in the README and the docs run, and print what they show."""
import os
import re
import subprocess
import sys

import pytest

from filond import FILOND, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NUMBER = r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?"


def blocks(language, pages=PAGES):
    return [block for page in pages for block in
            re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)]


def run_python(pages, folder, **variables):
    """Each page runs on its own, as a reader would copy it, and writes its files in the folder."""
    for page in pages:
        (folder / page.name).write_text("\n".join(blocks("pycon", [page])))
    path = os.pathsep.join(map(os.path.abspath, sys.path))
    subprocess.run([sys.executable, "-m", "doctest", *(page.name for page in pages)], check=True,
                   cwd=folder, env=os.environ | {"PYTHONPATH": path} | variables)


def assert_same_output(got, shown):
    """The last digits depend on the processor, and those of an estimate on rounding noise."""
    assert re.sub(NUMBER, "#", got.strip()) == re.sub(NUMBER, "#", shown.strip())
    pattern = rf'(error_estimate"?:)?({NUMBER})'
    for (estimate, a), (_, b) in zip(re.findall(pattern, got), re.findall(pattern, shown)):
        assert float(a) == pytest.approx(float(b), rel=0.5 if estimate else 1e-9, abs=0)


def test_console_examples(server):
    examples = [pair for block in blocks("console")
                for pair in re.findall(r"^\$ (.*)\n((?:[^$].*\n)*)", block, re.MULTILINE)]
    assert examples[0][0] == ("curl localhost:8080/v1/integrate "
                              """-d '{"f": "cos(4*x)/(x^2+x+1)", "alpha": 0, "k": 1e5}'""")
    for command, shown in examples:
        command = command.replace("localhost:8080", f"{server.host}:{server.port}")
        got = subprocess.run(command, shell=True, capture_output=True, text=True, check=True)
        assert_same_output(got.stdout, shown)


def test_python_examples(server, tmp_path):
    assert blocks("pycon")
    run_python(PAGES, tmp_path, FILON_URL=server.url)


@pytest.mark.library
def test_the_recipes_run_without_a_daemon(tmp_path):
    """Their commands read the file that their Python writes, and must meet their tolerances."""
    recipes = [ROOT / "docs/recipes.md"]
    run_python(recipes, tmp_path)
    path = os.pathsep.join([os.path.abspath(os.path.dirname(FILOND)), os.environ["PATH"]])
    assert blocks("sh", recipes)
    for command in blocks("sh", recipes):
        subprocess.run(["sh", "-ec", command], check=True, cwd=tmp_path, env=os.environ | {"PATH": path})


@pytest.mark.library
def test_c_examples(tmp_path):
    build = os.path.dirname(FILOND)
    assert blocks("c")
    for source in [*blocks("c"), (ROOT / "api/examples/sweep.c").read_text()]:
        (tmp_path / "example.c").write_text(source)
        subprocess.run(["cc", "-Wall", "-Werror", "example.c", f"-I{ROOT}/core", f"-L{build}",
                        "-lfilon", "-lm"], cwd=tmp_path, check=True)
        output = subprocess.check_output("./a.out", cwd=tmp_path, text=True,
                                         env=os.environ | {"LD_LIBRARY_PATH": build})
        assert "-6.2831678979" in output and "not within" not in output


@pytest.mark.library
def test_the_exported_symbols_are_the_committed_ones():
    listing = subprocess.check_output(["nm", "-D", "--defined-only", "libfilon.so"], text=True,
                                      cwd=os.path.dirname(FILOND))
    committed = (ROOT / "core/exports.txt").read_text().split()
    assert sorted(line.split()[-1] for line in listing.splitlines()) == committed
    declared = re.findall(r"^FILON_API .*?(filon_\w+)\(", (ROOT / "core/filon.h").read_text(), re.M)
    assert sorted(declared) == committed


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]+))?\)", page.read_text()):
            path = page.parent / target if target else page
            assert path.exists(), f"{page.name}: {target}"
            assert not anchor or anchor in anchors(path), f"{page.name}: {target}#{anchor}"


def test_the_readme_leads_to_every_page():
    readme, *pages = PAGES
    assert [page.name for page in pages if f"](docs/{page.name})" not in readme.read_text()] == []
