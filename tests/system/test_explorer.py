"""The page at /, in headless Chromium. Screenshots go to build/."""
import json
import math
import os
import shutil
import subprocess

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

    def value(self):
        return complex("".join(self["#value"].text.split()).replace("i", "j"))

    def run_curl_line(self, **environment):
        return json.loads(subprocess.run(self["#curl"].text, shell=True, capture_output=True,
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
    webdriver.ActionChains(page.driver).send_keys(Keys.TAB, "0", Keys.TAB, "1e5", Keys.ENTER).perform()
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
    assert [page.count(f"#{plot} path") for plot in ("integrand", "sweep")] == [2, 1]
    page.submit(f="1", b="pi", ends="0, max(-1, -1/2)")
    assert abs(page.value() - math.pi) < 1e-11
    assert page.run_curl_line()["value"]["re"] == page.value().real
    page.submit(parameters="d = d")
    assert "circle" in page["#parameters-error"].text


def test_a_token_on_a_narrow_screen(page, guarded):
    page.open(guarded.url, width=340, height=1750)
    assert page["#token-error"].text and page.driver.switch_to.active_element == page["#token"]
    page.submit(token="wrong")
    assert "not this server's" in page["#token-error"].text
    page.submit(token="s3cret-token")
    page.screenshot("narrow")
    assert page["#status"].text == "Converged." and "s3cret" not in page["#curl"].text
    assert page.run_curl_line(FILON_TOKEN="s3cret-token")["status"] == "converged"
    assert page.driver.execute_script("return document.documentElement.scrollWidth") <= 340
