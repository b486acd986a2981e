"""The page at /, in headless Chromium. Screenshots go to build/."""
import cmath
import json
import math
import os
import re
import shutil
import subprocess
import sys

import pytest
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.select import Select

from filond import ROOT, wait_for
from values import SMOOTH_AT_1E5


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
                if figure.is_displayed() and figure.find_elements(By.TAG_NAME, "path")]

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
    assert [page.count(f"#{plot} path") for plot in ("integrand", "convergence", "sweep")] == [2, 2, 1]
    requested = page.driver.execute_script(
        "return performance.getEntriesByType('resource').map(entry => entry.name)")
    assert all(url.startswith(server.url + "/") for url in requested)
    assert any(url.endswith("/v1/evaluate") for url in requested)
    assert page.driver.get_log("browser") == []


def test_the_keyboard_alone_and_the_envelope(page, server):
    page.open(server.url)
    keys = (Keys.TAB * 3, "1e5", Keys.TAB * 2, "0", Keys.ENTER)
    webdriver.ActionChains(page.driver).send_keys(*keys).perform()
    page.settle()
    page.screenshot("envelope")
    assert abs(page.value() - SMOOTH_AT_1E5) < 1e-19 and page.count("#integrand .band") == 1
    reply = page.run_curl_line()["value"]
    assert complex(reply["re"], reply["im"]) == page.value()


def test_errors_stand_beside_their_field_as_text(page, server):
    page.open(server.url)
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
    page.open(server.url)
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
             "Singular ends": math.gamma(0.25) / math.gamma(0.75) / math.sqrt(math.pi)}
    for link in page.driver.find_elements(By.CSS_SELECTOR, "#examples a"):
        page.click(link)
        assert page["#status"].text == "Converged." and len(page.figures()) == 3, link.text
        assert page['#examples [aria-current="true"]'] == link
        if link.text in exact:
            assert page.value() == pytest.approx(exact.pop(link.text), rel=1e-12, abs=0)
    assert not exact


def test_a_singular_f_has_all_its_figures_and_a_divergent_one_no_number(page, server):
    page.open(server.url + "/#f=1/sqrt(x)&a=0")
    assert abs(page.value() - 2) < 1e-12 and len(page.figures()) == 3
    assert "tolerance" in page["#convergence h2"].text
    for f, b in (("1/x", "1"), ("sin(x)", "inf"), ("1/x^2", "1")):
        page.submit(f=f, b=b)
        assert not re.search(r"\d", page["#value"].text) and page.figures() == ["integrand"]


def test_the_header_and_the_fields_follow_the_kernel(page, server):
    page.open(server.url + "/#f=exp(x)&alpha=2&offset=0.5")
    assert page["#written"].text == "f(x) dx" and not page["#alpha"].is_displayed()
    for kernel, written in {"log": "log", "cauchy": "i offset", "power": "exponent", "h0": "H₀",
                            "h1_over_r": "H₁"}.items():
        page.click(page[f"#kernel [value={kernel}]"])
        assert written in page["#written"].text and len(page.figures()) == 3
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
    for name in ("curl", "python", "link"):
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
