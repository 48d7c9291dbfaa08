"""A Chromium that one test hands on to the next."""

from selenium.webdriver import ActionChains, Chrome

from tests.support.chromium import options_for_short_visits

_A_LIGHT_PAGE = "/assets/icon.svg"
_COMMANDS_THAT_DO_NOT_LAST = {
    "Browser.setDownloadBehavior",
    "Emulation.setDeviceMetricsOverride",
    "Emulation.setEmulatedMedia",
    "Emulation.setScriptExecutionDisabled",
    "Input.insertText",
    "Page.printToPDF",
}
"""Those that change nothing, or that are undone or given again before they next matter."""


class Browser(Chrome):
    """Keeps its tab between tests if it can, since a new tab takes twice the work to load a page.

    A tab is replaced after any other DevTools command, whose effect might linger.
    """

    def __init__(self, *, shell):
        self._is_shell, self._is_spoilt = shell, False
        super().__init__(options_for_short_visits(shell=shell))

    def back(self):
        assert not self._is_shell, "mark the test `goes_back`, so that it gets the whole browser"
        super().back()

    def execute_cdp_cmd(self, cmd, cmd_args):
        self._is_spoilt |= cmd not in _COMMANDS_THAT_DO_NOT_LAST
        return super().execute_cdp_cmd(cmd, cmd_args)

    def start_afresh(self, origin):
        """Forget all that earlier tests stored, emulated or visited."""
        if self.current_url != origin + _A_LIGHT_PAGE:
            self.get(origin + _A_LIGHT_PAGE)
        self.execute_script("sessionStorage.clear()")
        command = super().execute_cdp_cmd
        command("Storage.clearDataForOrigin", {"origin": origin, "storageTypes": "all"})
        command("Emulation.setEmulatedMedia", {"features": []})
        command("Page.resetNavigationHistory", {})
        self.get_log("browser")

    def leave(self, origin):
        """Close the test's pages, so that they ask nothing more of their servers."""
        self.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
        ActionChains(self).reset_actions()
        tabs = self.window_handles
        if self._is_spoilt or len(tabs) > 1:
            self.switch_to.new_window("tab")
            fresh = self.current_window_handle
            for tab in tabs:
                self.switch_to.window(tab)
                self.close()
            self.switch_to.window(fresh)
            self._is_spoilt = False
        self.get(origin + _A_LIGHT_PAGE)
