"""The command line, run in this process."""

import contextlib
import io
import json
from typing import NamedTuple
from unittest import mock

import pytest

from components.command import main


class Finished(NamedTuple):
    status: int
    out: str
    err: str


def take_control(*arguments):
    """Run a command as if on one core, so that it starts a pool only if given `--workers`."""
    out, err = io.StringIO(), io.StringIO()
    with (
        mock.patch("loky.cpu_count", return_value=1),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
        pytest.raises(SystemExit) as exited,
    ):
        main([str(argument) for argument in arguments])
    return Finished(exited.value.code, out.getvalue(), err.getvalue())


def as_json(*arguments):
    finished = take_control(*arguments, "--json")
    assert finished.status == 0, finished.err
    return json.loads(finished.out)


def refusal(*arguments):
    """The one line that bad input gets."""
    status, out, err = take_control(*arguments)
    assert (status, out, len(err.splitlines())) == (2, "", 1), err
    return err
