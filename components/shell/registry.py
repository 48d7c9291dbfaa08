"""Every page, in the order of the header's links. This is the only list of them."""

from components.pages.about.page import ABOUT_PAGE
from components.pages.data.page import DATA_PAGE
from components.pages.outbreak.page import OUTBREAK_PAGE
from components.pages.play.page import PLAY_PAGE
from components.pages.simulator.page import SIMULATOR_PAGE
from components.pages.strategy.page import STRATEGY_PAGE

PAGES = (SIMULATOR_PAGE, PLAY_PAGE, STRATEGY_PAGE, DATA_PAGE, OUTBREAK_PAGE, ABOUT_PAGE)
