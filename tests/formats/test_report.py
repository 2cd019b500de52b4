import os
import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from drsp_alg.claims.registry import select
from drsp_alg.claims.runner import run_claim
from drsp_alg.formats.figures import FILLS
from drsp_alg.formats.report import render_report

IDS = ["theorem-1", "prop-9", "prop-8", "lemma-5.iv", "prop-5", "problem-4", "protocol.sparse"]


@pytest.fixture
def page():
    browser_path = shutil.which("chromium") or shutil.which("google-chrome")
    if not browser_path and not os.environ.get("CI"):
        pytest.skip("no Chromium on PATH")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path)
        yield browser.new_context(offline=True).new_page()
        browser.close()


def test_the_report_in_a_browser(drsp, page, tmp_path):
    path, requests, errors = tmp_path / "report.html", [], []
    assert drsp("verify", *IDS, "--report", path).code == 0
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.goto(path.as_uri())
    assert (requests, errors) == ([path.as_uri()], [])
    assert "Theorem 1 stands" in page.inner_text("#verdict")
    assert page.locator("figure svg").count() == 2
    for name, evidence in ("prop-5", "proved"), ("problem-4", "exhaustive"), (IDS[-1], "sampled"):
        assert page.get_attribute(f'.graph a[href="#{name}"] rect', "fill") == FILLS[evidence]
    page.click('.graph a[href="#lemma-5.iv"]')
    page.click("article:target a")
    assert "A = <0,1>, B = <0,1>" in page.inner_text("article:target")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_report_opens_with_the_main_line(drsp, page, tmp_path):
    path = tmp_path / "report.html"
    assert drsp("verify", "prop-5", "prop-8.ii", "--report", path).code == 0
    page.goto(path.as_uri())
    assert "main line" in page.locator("h2").first.inner_text()
    group, pattern, theorem = (page.locator(".steps li").nth(k).inner_text() for k in (2, 3, 5))
    assert "prop-5 · proved" in group and "Drsp.SemiCooperative.proposition_5" in group
    assert "printed proof has a gap" in pattern
    assert "Not in this run: theorem-1" in theorem and "proved" not in theorem
    targets = page.eval_on_selector_all("a", "links => links.map(a => a.getAttribute('href'))")
    assert all(page.locator(f'[id="{target[1:]}"]').count() == 1 for target in targets)


def test_a_failed_run_says_so_and_text_stays_text():
    result = run_claim(*select(["theorem-1"]))
    failed = replace(result.printed, failures=1, counterexample="<script>")
    html = render_report([replace(result, printed=failed)])
    assert "NOT confirmed" in html and "Theorem 1 stands" not in html
    assert "&lt;script&gt;" in html and "<script>" not in html
