"""The page at /, in headless Chromium. Screenshots go to build/."""
import base64
import cmath
import io
import json
import math
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pytest
from matplotlib.image import imread
from scipy import special
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from filond import FILOND, ROOT, wait_for
from values import SMOOTH_AT_1E5

LOGARITHM = "/#f=cos(4*x)/(x^2%2Bx%2B1)&k=40&kernel=log&alpha=0.3"


class Page:
    def __init__(self, driver):
        self.driver = driver

    def open(self, url, width=1280, height=900):
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", {
            "width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        self.driver.get("about:blank")  # or else a new fragment alone would load nothing
        self.driver.get(url)
        self.settle()

    def settle(self):
        wait_for(lambda: self["#results"].get_attribute("aria-busy") == "false", "the page")

    def __getitem__(self, selector):
        return self.driver.find_element(By.CSS_SELECTOR, selector)

    def count(self, selector):
        return len(self.driver.find_elements(By.CSS_SELECTOR, selector))

    def submit(self, **fields):
        for name, text in fields.items():
            self[f"#{name}"].clear()
            self[f"#{name}"].send_keys(text)
        self.driver.switch_to.active_element.send_keys(Keys.ENTER)
        self.settle()

    def click(self, element):
        """For what ends in a new run, which may start a moment later."""
        self.driver.execute_script("document.getElementById('results').removeAttribute('aria-busy')")
        element.click()
        self.settle()

    def figures(self):
        return [figure.get_attribute("id") for figure in self.driver.find_elements(By.TAG_NAME, "figure")
                if figure.is_displayed() and figure.find_elements(By.CSS_SELECTOR, "path, image")]

    def written(self):
        """With the upper limit first."""
        return "".join(self["#written"].text.split())

    def line(self, figure):
        """The pixels of its first line."""
        points = re.findall(r"([-\d.]+),([-\d.]+)", self[f"#{figure} path"].get_attribute("d"))
        return np.array(points, float).T

    def map(self):
        """The colours of the cells under the first figure, from the top row."""
        data = base64.b64decode(self["#integrand image"].get_dom_attribute("href").split(",")[1])
        return imread(io.BytesIO(data))

    def choose(self, **range):
        for name, text in range.items():
            self[f"#{name}"].send_keys(text, Keys.ENTER)
            self.settle()

    def run_command(self, folder=None):
        line = self["#command"].text.replace("filon", os.path.join(os.path.dirname(FILOND), "filon"), 1)
        value = json.loads(subprocess.check_output(line + " --json", shell=True, cwd=folder))["value"]
        return complex(value["re"], value["im"])

    def run_python(self, folder, url):
        """The value that the snippet computes."""
        program = self["#python"].text.replace("print(", "result = (") + "\nprint(complex(result.value))"
        environment = os.environ | {"FILON_URL": url, "PYTHONPATH": str(ROOT / "api/python")}
        return complex(subprocess.check_output([sys.executable, "-c", program], text=True, cwd=folder,
                                               env=environment))

    def value(self):
        return complex("".join(self["#value"].text.split()).replace("i", "j"))

    def run_curl_line(self, folder=None, **environment):
        return json.loads(subprocess.run(self["#curl"].text, shell=True, capture_output=True, cwd=folder,
                                         env=os.environ | environment).stdout)

    def screenshot(self, name):
        assert self.driver.save_screenshot(str(ROOT / f"build/explorer-{name}.png"))


@pytest.fixture(scope="module")
def page():
    options = webdriver.ChromeOptions()
    options.binary_location = shutil.which("chromium")
    for flag in ("headless", "disable-gpu", "disable-quic", "no-first-run", "disable-sync",
                 "disable-background-networking", "disable-component-update", "disable-dev-shm-usage",
                 "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
                 *(["no-sandbox"] if os.geteuid() == 0 else [])):
        options.add_argument(f"--{flag}")
    with webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options) as driver:
        yield Page(driver)


def test_it_opens_with_an_answer_and_three_plots(page, server):
    page.open(server.url)
    page.screenshot("wide")
    assert page["#status"].text == "Converged."
    assert [page.count(f"#{plot} path") for plot in ("integrand", "convergence", "sweep")] == [1, 2, 1]
    requested = page.driver.execute_script(
        "return performance.getEntriesByType('resource').map(entry => entry.name)")
    assert all(url.startswith(server.url + "/") for url in requested)
    assert any(url.endswith("/v1/evaluate") for url in requested)
    assert page.driver.get_log("browser") == []


def test_a_formula_of_ones_own_starts_plain_and_factors_are_written_out(page, server):
    page.open(server.url)
    page.submit(f="exp(-x^2)")
    plain = math.sqrt(math.pi) * math.erf(1)
    assert abs(page.value() - plain) < 1e-14 and page.written() == "∫1−1exp(−x^2)dx"
    assert page["#rigour"].text == "It is a rigorous bound." and not page["#plain"].is_displayed()
    page.open(server.url + LOGARITHM)
    page["#f"].clear()
    page["#f"].send_keys("exp(-x^2)")
    assert page.written() == "∫1−1exp(−x^2)·log(|x−0.3|²)·ei·40·xdx" and page.count("#results.stale")
    page.submit()
    assert "not rigorous" in page["#rigour"].text and not page.count(".stale")
    page.click(page["#plain"])
    assert abs(page.value() - plain) < 1e-14 and page.written() == "∫1−1exp(−x^2)dx"
    page.open(server.url + "/#f=1-x&a=-pi&b=inf&k=c-1&parameters=c=2&kernel=power&alpha=-2&ends=0.5,0")
    assert page.written() == "∫∞−π(1−x)·|x+2|−0.5·|x−(−π)|0.5·ei·(c−1)·xdx,wherec=2"


def test_the_keyboard_alone_and_the_envelope(page, server):
    page.open(server.url + LOGARITHM)
    keys = (Keys.TAB * 4, "1e5", Keys.TAB * 2, "0", Keys.ENTER)
    webdriver.ActionChains(page.driver).send_keys(*keys).perform()
    page.settle()
    page.screenshot("envelope")
    assert abs(page.value() - SMOOTH_AT_1E5) < 1e-19 and page.count("#integrand .band") == 1
    reply = page.run_curl_line()["value"]
    assert complex(reply["re"], reply["im"]) == page.value()


def test_errors_stand_beside_their_field_as_text(page, server):
    page.open(server.url + LOGARITHM)
    page.submit(f="cos(4x)")
    page.screenshot("error")
    assert "4*x" in page["#f-error"].text and page["#f"].get_attribute("aria-invalid") == "true"
    assert not page["#results"].is_displayed()
    hostile = "<img src=x>'$(exit 1)\"\\"
    page.submit(f="x", alpha=hostile)
    assert hostile in page["#alpha-error"].text and not page["#f-error"].text
    assert page.count("img") == 0 and hostile in page.run_curl_line()["detail"]


@pytest.mark.parametrize("fields, status", [
    ({"f": "log(x)", "a": "0"}, "Converged."), ({"f": "1/x", "a": "0"}, "Not converged."),
    ({"f": "0", "k": "0"}, "Converged."), ({"a": "1"}, "Converged."),
    ({"f": "exp(3i*x)", "k": "-1e15", "a": "1", "b": "0"}, "Converged.")])
def test_awkward_problems_still_draw(page, server, fields, status):
    page.open(server.url + LOGARITHM)
    page.submit(**fields)
    assert page["#status"].text == status and page["#results"].is_displayed()
    assert "NaN" not in "".join(page[f"#{plot} svg"].get_attribute("innerHTML")
                                for plot in ("integrand", "convergence", "sweep"))


def test_kernels_and_parameters_are_passed_through(page, server):
    page.open(server.url)
    Select(page["#kernel"]).select_by_value("power")
    page.settle()
    page.submit(f="exp(-c*x)", parameters="c = 2*d; d = 2", alpha="0", k="d-2", a="0", b="inf")
    assert abs(page.value() - math.sqrt(math.pi) / 2) < 1e-11
    assert [page.count(f"#{plot} path") for plot in ("integrand", "sweep")] == [1, 1]
    page["#more summary"].click()
    page.submit(f="1", b="pi", ends="0, max(-1, -1/2)")
    assert abs(page.value() - math.pi) < 1e-11
    assert page.run_curl_line()["value"]["re"] == page.value().real
    page.submit(parameters="d = d")
    assert "circle" in page["#parameters-error"].text


def test_the_examples(page, server):
    page.open(server.url)
    r = math.hypot(2.5, 1e6)
    exact = {"Fresnel": math.sqrt(math.pi / 8), "Sinc squared": 1,
             "Bessel at 1e6": (1e6 / (r + 2.5))**1.5 / r,
             "Hidden spike": 1 + math.sqrt(math.pi) / 1e4, "Hilbert transform": -2 * math.pi / 5,
             "Singular ends": math.gamma(0.25) / math.gamma(0.75) / math.sqrt(math.pi),
             "Principal value": -math.pi / 2 * special.y0(60),
             "Contour": 2j * math.pi, "Inverse Laplace": special.j0(3)}
    for link in page.driver.find_elements(By.CSS_SELECTOR, "#examples a"):
        page.click(link)
        assert page["#status"].text == "Converged." and len(page.figures()) == 3 - (link.text == "Contour")
        assert page.run_command() == page.value(), link.text
        assert page['#examples [aria-current="true"]'] == link
        if link.text in exact:
            assert page.value() == pytest.approx(exact.pop(link.text), rel=1e-12, abs=0)
    assert not exact


@pytest.mark.parametrize("fragment", ["f=exp(-2.5*x)*besselj(1.5,1e6*x)&a=0&b=inf",
                                      "f=exp(-1e6*x^2)&a=-inf&b=inf", "f=x*exp(x/1e4)&a=-inf&b=0"])
def test_an_infinite_range_is_drawn_where_f_shows(page, server, fragment):
    page.open(f"{server.url}/#{fragment}")
    x, y = page.line("integrand")
    shown = x[abs(y - y[x.argmin() if "b=0" in fragment else x.argmax()]) > np.ptp(y) / 40]
    assert np.ptp(shown) > np.ptp(x) / 2


def test_the_plot_against_any_number(page, server):
    page.open(server.url + "/#f=x^c%2Bu&a=0&b=w&parameters=c=3;w=c/3;u=0*x")
    assert [option.text for option in Select(page["#against"]).options] == ["c", "w", "k", "b", "a"]
    page.choose(**{"from": "1", "to": "2*2"})
    x, y = page.line("sweep")
    c = np.interp(x, (x[0], x[-1]), (1, 4))
    assert np.corrcoef(y, (c / 3)**(c + 1) / (c + 1))[0, 1] < -0.99999
    page.driver.refresh()
    page.settle()
    assert page["#to"].get_attribute("value") == "2*2" and (page.line("sweep") == (x, y)).all()
    page.click(page["#against [value=a]"])
    x, y = page.line("sweep")
    assert np.corrcoef(y, (x - x[0])**4)[0, 1] > 0.99999 and page.value() == pytest.approx(0.25)
    page.choose(to="nonsense")
    assert "nonsense" in page["#sweep figcaption"].text and page["#to"].is_displayed()


def test_a_double_integral_and_its_region(page, server, tmp_path):
    page.open(server.url + LOGARITHM)
    page.submit(f="c*x*y^2", parameters="c = 10", over="x=0..1; y=0..x")
    page.screenshot("double")
    assert abs(page.value() - 2 / 3) < 1e-12 and page.written() == "∫10∫x0c·x·y^2dydx,wherec=10"
    assert not any(page[f"#{name}"].is_displayed() for name in ("a", "k", "kernel", "alpha"))
    assert page.run_command() == page.value() == page.run_python(tmp_path, server.url)
    cells = page.map()
    assert cells[..., 3].mean() == pytest.approx(0.5, abs=0.02) and cells[5, 5, 3] == 0
    assert cells[5, -1, 0] > cells[5, -1, 2] and cells[-1, -1, 0] < cells[-1, -1, 2]  # red is high
    assert len(page.figures()) == 3
    page.submit(f="exp(-u)*v", parameters="", over="u=0..inf; v=0..1; w=0..v")
    assert abs(page.value() - 1 / 3) < 1e-11 and "w held" in page["#integrand figcaption"].text
    page.submit(over="u=0..1; v=0..(")
    assert page["#over-error"].text and page.driver.switch_to.active_element == page["#over"]


def test_paths(page, server):
    page.open(server.url)
    page.submit(f="1/(z-0.2i)", over="z=1..i..-1..-i..1")
    page.screenshot("path")
    assert abs(page.value() - 2j * math.pi) < 1e-11 and page.written().startswith("∮1/(z−0.2i)dz")
    x, y = page.line("integrand")
    assert np.angle((x - x[1]) - 1j * (y - y[0]))[:2] == pytest.approx([0, math.pi / 2], abs=1e-3)
    assert np.ptp(x) == pytest.approx(np.ptp(y), rel=0.01) and page.count("#integrand polygon") == 4
    page.submit(f="exp(-z^2)", over="z=i..(2+i)*inf")
    x, y = page.line("integrand")
    assert (y[0] - y[-1]) / (x[-1] - x[0]) == pytest.approx(0.5, rel=0.01)


def test_a_variable_of_another_name_keeps_its_kernel(page, server):
    page.open(server.url + "/#f=exp(-x*t)&over=t=0..inf&k=2&parameters=x=3")
    assert abs(page.value() - 1 / (3 - 2j)) < 1e-12 and "ei·2·tdt" in page.written()
    assert len(page.figures()) == 3 and page.count("#integrand path") == 2


@pytest.mark.parametrize("width", [1280, 700, 340])
def test_snippets_break_only_between_tokens(page, server, width):
    page.open(server.url + "/#f=exp(-x)*cos(4*x)&a=-0.5&max_evaluations=5000&kernel=log&alpha=-1e-3", width)
    broken = page.driver.execute_script(r"""return [...document.querySelectorAll("pre")].flatMap(pre => {
        const nodes = [...pre.childNodes].map(node => node.firstChild ?? node).filter(node => node.data);
        const tops = nodes.flatMap(node => [...node.data].map(
            (_, j) => { const range = new Range(); range.setStart(node, j); range.setEnd(node, j + 1);
                        return range.getBoundingClientRect().top; }));
        return [...pre.textContent].filter((_, j) => tops[j + 1] > tops[j] + 5); })""")
    assert broken and set(broken) <= set(" \n&#?")


def test_a_singular_f_has_all_its_figures_and_a_divergent_one_no_number(page, server):
    page.open(server.url + "/#f=1/sqrt(x)&a=0")
    assert abs(page.value() - 2) < 1e-12 and len(page.figures()) == 3
    assert "tolerance" in page["#convergence h2"].text
    for f, b in (("1/x", "1"), ("sin(x)", "inf"), ("1/x^2", "1")):
        page.submit(f=f, b=b)
        assert not re.search(r"\d", page["#value"].text) and page.figures() == ["integrand"]


def test_the_header_and_the_fields_follow_the_kernel(page, server):
    page.open(server.url + "/#f=exp(x)&alpha=2&offset=0.5")
    assert page.written() == "∫1−1exp(x)dx" and not page["#alpha"].is_displayed()
    for kernel, written in {"log": "log(hypot(x−2,0.5)²)", "cauchy": "1/(x−2−0.5·i)", "power": ")−0.5",
                            "h0": "H₀(20·", "h1_over_r": "H₁"}.items():
        page.click(page[f"#kernel [value={kernel}]"])
        assert written in page.written() and len(page.figures()) == 3
        assert page["#wavenumber"].is_displayed() == kernel.startswith("h")


def test_the_url_holds_the_state(page, server, tmp_path):
    page.open(server.url)
    first = page.value()
    page["#more summary"].click()
    page.submit(f="c*(x>0)+x^2", parameters="c = max(1, 2), d = 1", b="2*pi", rtol="1e-6", points="0, 1")
    second, link = page.value(), page["#link"].text
    page.driver.refresh()
    page.settle()
    assert page.value() == second != first and page["#rtol"].is_displayed()
    page.driver.back()
    wait_for(lambda: page["#f"].get_attribute("value").startswith("cos"), "the first integral")
    page.open(link)
    assert page.value() == second == page.run_python(tmp_path, server.url)
    page.open(server.url + "/#f=exp(x)&N=20&kernel=<b>&token=x")
    assert abs(page.value() - 2 * math.sinh(1)) < 1e-14 and "21 values" in page["#estimate"].text
    assert not page["#token"].get_attribute("value")


def test_the_copy_buttons(page, server):
    page.open(server.url)
    for name in ("command", "curl", "python", "link"):
        button = page[f"[data-copies={name}]"]
        button.click()
        wait_for(lambda: button.text == "Copied", "the copy")
        page["#f"].clear()
        page["#f"].send_keys(Keys.CONTROL, "v")
        assert page["#f"].get_attribute("value").split() == page[f"#{name}"].text.split()


def test_the_list_has_the_functions_of_the_library(page, server):
    page.open(server.url)
    page["#language summary"].click()
    page.screenshot("functions")
    calls = page["#functions"].text.split()
    table = (ROOT / "core/formula/functions.c").read_text()
    rows = [set(names.split()) for names in re.findall(r'^    \{"([a-z][\w ]*)"', table, re.MULTILINE)]
    listed = {call.split("(")[0] for call in calls if call.islower()}
    assert listed <= set().union(*rows) and [row for row in rows if not row & listed] == [{"besselh"}]
    page["#f"].send_keys(Keys.CONTROL, "a")
    page["#functions button"].click()
    assert page["#f"].get_attribute("value") == "exp(cos(4*x)/(x^2+x+1))"


def test_a_table_that_is_dropped_or_chosen(page, server, tmp_path):
    path = tmp_path / "it's <b>.csv"
    path.write_text("time,signal\n" + "".join(f"{j / 100},{math.exp(-j / 100)}\n" for j in range(301)))
    page.open(server.url + "/#f=x&k=5")
    page.driver.execute_script("""const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[0]], arguments[1]));
        document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));""",
                               path.read_text(), path.name)
    page.settle()
    assert abs(page.value() - (cmath.exp(3 * (5j - 1)) - 1) / (5j - 1)) < 1e-9
    assert page["#table-name"].text == path.name and "301 rows" in page["#estimate"].text
    page.click(page["#kernel [value=cauchy]"])
    page.submit(alpha="c/2", parameters="c = 1+1", k="0")
    page.screenshot("table")
    assert len(page.figures()) == 3 and not page["#f"].is_displayed()
    assert page.run_curl_line(tmp_path)["value"]["re"] == page.value().real
    assert page.run_python(tmp_path, server.url) == pytest.approx(page.value(), rel=1e-13)

    (tmp_path / "bad.csv").write_text("0,1\n1,2\n2,oops\n3,4\n")
    page["#file"].send_keys(str(tmp_path / "bad.csv"))
    wait_for(lambda: "oops" in page["#form-error"].text, "the refusal")
    assert "3" in page["#form-error"].text and not page["#results"].is_displayed()
    page.click(page["#forget"])
    assert page["#f"].get_attribute("value") == "x" and page["#status"].text == "Converged."

    page.open(server.url)
    page["#file"].send_keys(str(path))
    wait_for(lambda: "rows" in page["#estimate"].text, "the table")
    assert abs(page.value() - (1 - math.exp(-3))) < 1e-9


def test_the_columns_of_a_table(page, server, tmp_path):
    path = tmp_path / "wide.txt"
    path.write_text("# V [V]  t [s]  err [V]\n" + "".join(f"{j / 5} {j / 10} 0.05\n" for j in range(21)))
    page.open(server.url)
    assert not page["#columns"].is_displayed()
    page["#file"].send_keys(str(path))
    wait_for(lambda: "columns" in page["#form-error"].text, "the refusal")
    page.submit(columns="t, U")
    assert "err" in page["#columns-error"].text
    page.submit(columns="t [s], V")
    assert page.run_command(tmp_path) == page.value()
    page.screenshot("columns")
    assert abs(page.value() - 4) < 1e-13 and page["#integrand"].is_displayed()
    assert page.run_curl_line(tmp_path)["value"]["re"] == page.value().real
    assert page.run_python(tmp_path, server.url) == pytest.approx(4, rel=1e-13)


def test_a_token_on_a_narrow_screen(page, guarded):
    page.open(guarded.url, width=340, height=1750)
    assert page["#token-error"].text and page.driver.switch_to.active_element == page["#token"]
    page.submit(token="wrong")
    assert "not this server's" in page["#token-error"].text
    page.submit(token="s3cret-token")
    page.screenshot("narrow")
    assert page["#status"].text == "Converged."
    assert "s3cret" not in page["main"].text + page.driver.current_url
    assert page.run_curl_line(FILON_TOKEN="s3cret-token")["status"] == "converged"
    assert page.driver.execute_script("return document.documentElement.scrollWidth") <= 340
