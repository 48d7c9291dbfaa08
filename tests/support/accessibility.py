"""Checks of whatever a browser is showing, against WCAG 2.2 AA."""

from importlib.metadata import distribution

from tests.support.servers import wait_until

AXE = distribution("axe-playwright-python").locate_file("axe_playwright_python/axe.min.js")

VIOLATIONS = """
const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"];
const options = {runOnly: tags, iframes: false, resultTypes: ["violations"]};
// The page behind a dialog is inert, but axe would count its controls as partly hidden.
return axe.run(document.querySelector("dialog:modal") ?? document, options).then(({violations}) =>
    violations.flatMap(({nodes}) => nodes.map((node) => `${node.target}: ${node.failureSummary}`)));
"""

# Links within a sentence are exempt, as in WCAG.
SMALL_TARGETS = """
return [...document.querySelectorAll("a, button, input, select, summary, [role=slider]")]
    .filter((each) => each.checkVisibility() && !each.closest("p, .prose li"))
    .map((each) => each.closest("label") ?? each)
    .filter((each) => Math.min(each.offsetWidth, each.offsetHeight) < 44)
    .map((each) => each.outerHTML.slice(0, 90));
"""


def assert_accessible(page):
    """In both themes, on a laptop and on a narrow phone."""
    if not page.script("return Boolean(window.axe)"):
        page.script(AXE.read_text(encoding="utf-8"))
    for scheme, (width, height) in {"dark": (360, 740), "light": (1440, 900)}.items():
        page.emulate(scheme)
        page.resize(width, height)
        page.script("scrollTo(0, 0); return new Promise(requestAnimationFrame)")
        faults = page.script(VIOLATIONS) + page.script(SMALL_TARGETS)
        assert not faults, "\n".join([f"{scheme}, {width} px", *faults])
        wait_until(
            lambda width=width: page.script("return document.documentElement.scrollWidth") <= width,
            5,
        )
