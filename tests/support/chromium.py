"""Headless Chromium, kept off the network."""

import os
import shutil

from selenium.webdriver import ChromeOptions

os.environ.setdefault("SE_AVOID_STATS", "true")
if driver := shutil.which("chromedriver"):
    os.environ.setdefault("SE_CHROMEDRIVER", driver)


def chromium_options():
    options = ChromeOptions()
    if browser := shutil.which("chromium"):
        options.binary_location = browser
    for flag in (
        "headless",
        "disable-gpu",
        "disable-quic",
        "no-first-run",
        "disable-background-networking",
        "disable-component-update",
        "disable-sync",
        # Parts of the browser's own window, which it would load although none is shown.
        "disable-features=InitialWebUI,WebUIOmniboxPopup,WebUIOmniboxAimPopup",
    ):
        options.add_argument(f"--{flag}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")
    options.set_capability("goog:loggingPrefs", {"browser": "SEVERE"})
    return options


def options_for_short_visits(*, shell=False):
    """For tests, not benchmarks. Their pages close before optimised code could repay its cost.

    With `shell`, it is Chromium's headless shell, which loads a page with a fifth less work than
    the whole browser but keeps no page for the Back button.
    """
    options = chromium_options()
    # Debian's script on the PATH would leave the program running after the driver quits.
    if shell and (program := shutil.which("/usr/lib/chromium/chromium-headless-shell")):
        options.binary_location = program
    roomy_heap = "--min-semi-space-size=64 --initial-old-space-size=512"
    cheaper_gc = "--single-threaded-gc --no-flush-bytecode"
    options.add_argument(f"--js-flags=--no-turbofan --no-maglev {roomy_heap} {cheaper_gc}")
    return options
