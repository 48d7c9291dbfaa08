"""The previous release, served from git as the baseline for the page's benchmarks."""

import subprocess
import sys

PREVIOUS_RELEASE = "daae2b5"


def previous_release(folder):
    """Unpack it into a new folder, and return the command that runs it."""
    folder.mkdir()
    archive = subprocess.check_output(["git", "archive", PREVIOUS_RELEASE])
    subprocess.run(["tar", "-xC", folder], input=archive, check=True)
    start = f"import sys; sys.path.insert(0, {str(folder)!r}); import runpy; "
    start += f"runpy.run_path({str(folder / 'app.py')!r}, run_name='__main__')"
    return sys.executable, "-c", start
