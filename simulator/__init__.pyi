# The public interface. `__init__.py` reads this file, and imports each name on first use.

from .branching.engine import MODEL_VERSION as MODEL_VERSION
from .branching.ensemble import Ensemble as Ensemble
from .cases import Cases as Cases
from .cases import Overrides as Overrides
from .cases import read_cases as read_cases
from .errors import InputError as InputError
from .fatality.risk import relative_fatality as relative_fatality
from .fitting.options import FitOptions as FitOptions
from .notebook.by_name import by_group as by_group
from .notebook.by_name import calculate_r as calculate_r
from .notebook.by_name import case_free_curve as case_free_curve
from .notebook.by_name import compare_rules as compare_rules
from .notebook.by_name import coverage_needed as coverage_needed
from .notebook.by_name import estimate_r as estimate_r
from .notebook.by_name import fit as fit
from .notebook.by_name import forecast as forecast
from .notebook.by_name import levers as levers
from .notebook.by_name import r_eff as r_eff
from .notebook.by_name import shortest_lockdown as shortest_lockdown
from .notebook.by_name import simulate as simulate
from .notebook.by_name import summarise as summarise
from .notebook.by_name import sweep as sweep
from .notebook.by_name import to_token as to_token
from .notebook.by_name import with_disease as with_disease
from .notebook.by_name import with_r as with_r
from .parallel.pools import workers as workers
from .play.debrief import debrief as debrief
from .play.game import Game as Game
from .play.situation import situation as situation
from .presets.diseases import DISEASES as DISEASES
from .presets.groups import GROUP_SETS as GROUP_SETS
from .presets.rules import RULE_SETS as RULE_SETS
from .presets.scenarios import CONTROL_TABLES as CONTROL_TABLES
from .presets.scenarios import PRESETS as PRESETS
from .presets.scenarios import preset as preset
from .reproduction.behaviour import Behaviour as Behaviour
from .scenario.distributions import GenerationTime as GenerationTime
from .scenario.economy import LOSS_TABLES as LOSS_TABLES
from .scenario.files import ScenarioSet as ScenarioSet
from .scenario.links import from_token as from_token
from .scenario.rules import LOCK_DOWN_AGAIN as LOCK_DOWN_AGAIN
from .scenario.scenario import Scenario as Scenario
from .strategy.outlooks import elimination_scenario as elimination_scenario

__version__: str
