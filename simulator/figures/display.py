"""The switches that change what is shown of a scenario, but not the scenario itself."""

from typing import Literal

from simulator.values import FrozenModel

SeriesName = Literal["infections", "reported", "hospital", "deaths", "intensive_care"]


class Display(FrozenModel):
    """Switches that change the picture but not the simulation."""

    log: bool = False
    mean: bool = False
    deaths: bool = False
    chart: SeriesName = "reported"
    """The chart to show where there is room for only one."""
    present: bool = False
    again: bool = False
    """Whether the runs lock down again if the virus returns, where the scenario allows it."""
