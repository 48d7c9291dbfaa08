"""The `take-control` commands that need no web server. This is the only code that prints."""

from importlib import import_module
from typing import Any

import typer
from typer.core import TyperGroup

COMMANDS = {
    "run": ("scenarios", "Simulate a scenario."),
    "presets": ("scenarios", "List the ready-made scenarios."),
    "diseases": ("scenarios", "List the diseases, with the source of each figure."),
    "cases": ("cases", "Show how a case file reads."),
    "estimate": ("estimating", "Estimate R over time from a case file."),
    "fit": ("estimating", "Fit R between dates of change."),
    "forecast": ("forecast", "Forecast the coming weeks' cases."),
    "fatality": ("fatality", "Compare groups' risk of death, from your own tables."),
    "sweep": ("strategy", "Try lockdowns of different lengths and start dates."),
    "shortest": ("strategy", "Find the shortest lockdown that is likely to be enough."),
    "levers": ("strategy", "Show which assumptions matter most."),
    "elimination": ("strategy", "Give the chance of elimination after case-free days."),
    "rules": ("strategy", "Compare rules for changing level with fixed dates."),
    "groups": ("strategy", "Show detection and burden by group."),
    "coverage": ("strategy", "Find the share to vaccinate for R to fall under 1."),
    "network": ("network", "Follow a new outbreak through a network of people."),
    "validate": ("validate", "Recompute the published figures."),
}
"""Each command's module in this package, and its line in `--help`."""

_STYLE: dict[str, Any] = {
    "add_completion": False,
    "rich_markup_mode": None,
    "pretty_exceptions_enable": False,
}


class LazyCommands(TyperGroup):
    """Imports a command's module only to run it, so that `--help` and `--version` are quick."""

    def list_commands(self, ctx: Any) -> list[str]:
        return [*self.commands, *COMMANDS]

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return super().get_command(ctx, cmd_name)
        module = import_module(f"{__name__}.{COMMANDS[cmd_name][0]}")
        holder = typer.Typer(**_STYLE)
        if cmd_name == "network":
            holder.add_typer(module.commands, name=cmd_name)
        else:
            # In `fit --change A B`, B is an extra argument, which the command reads itself.
            settings = {"allow_extra_args": cmd_name == "fit"}
            holder.command(context_settings=settings)(getattr(module, cmd_name))
        return typer.main.get_group(holder).commands[cmd_name]

    def format_commands(self, ctx: Any, formatter: Any) -> None:
        rows = [(name, command.get_short_help_str()) for name, command in self.commands.items()]
        rows += [(name, summary) for name, (_, summary) in COMMANDS.items()]
        with formatter.section("Commands"):
            formatter.write_dl(rows)


commands = typer.Typer(cls=LazyCommands, **_STYLE)
