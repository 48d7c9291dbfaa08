import json
from dataclasses import asdict
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from simulator import Game, InputError, debrief, preset, situation
from simulator.play import stories
from simulator.play.room import MAX_PLAYERS, read_room
from simulator.scenario.links import pack

OWN = [preset(name) for name in ("your-town", "measles-school", "auckland-2021")]
seeds = st.integers(0, 2**32 - 1)
openings = st.builds(Game, story=st.sampled_from(["nz-2020", "unknown"]), seed=seeds) | st.builds(
    Game, story=st.just("own"), scenario=st.sampled_from(OWN), seed=seeds
)
choices = st.lists(st.integers(1, 4), max_size=8)


@mock.patch("simulator.play.debrief.easings", mock.Mock(return_value=[]))  # Each takes a replay.
@given(openings, choices, choices)
def test_no_choice_changes_an_earlier_week(game, first, later):
    before, longer = situation(game.replace(levels=first)), game.replace(levels=first + later)
    after, truth, days = situation(longer), debrief(longer), len(before.reported)
    for name, counts in asdict(before).items():
        if isinstance(counts, list):
            assert getattr(after, name)[:days] == counts
    assert truth.reported[: len(after.reported)].tolist() == after.reported
    assert truth.hospital[: len(after.hospital)].tolist() == after.hospital
    assert truth.levels[: len(after.levels)].tolist() == after.levels


@given(openings, choices, st.booleans())
def test_a_token_holds_the_whole_game(game, levels, ended):
    game = game.replace(levels=levels, ended_early=ended)
    assert Game.from_token(game.to_token()) == game


def test_unknown_outbreaks_fill_their_stated_ranges():
    drawn = [stories.unknown_story(seed).scenario for seed in range(200)]
    for values, (low, high) in [
        ([each.r0 for each in drawn], stories.UNKNOWN_R0),
        ([each.fatality for each in drawn], stories.UNKNOWN_FATALITY),
        ([each.seeding.infections for each in drawn], stories.UNKNOWN_SEEDS),
    ]:
        assert np.allclose([min(values), max(values)], [low, high], rtol=0.1)
        assert low - 1e-3 <= min(values) <= max(values) <= high + 1e-3


def test_a_game_ends_after_its_last_week_and_can_be_rewound():
    game = Game().play(4, weeks=100)
    assert game.finished
    assert len(game.levels) == stories.MAX_WEEKS
    with pytest.raises(InputError, match="the game is over"):
        game.play(1)
    assert game.finish().rewind(2) == Game(levels=(4, 4))


@pytest.mark.parametrize(
    ("fields", "why"),
    [
        ({"story": "mars"}, "story"),
        ({"story": "own"}, "scenario"),
        ({"story": "unknown", "levels": [5]}, "levels"),
        ({"story": "unknown", "version": 2}, "newer"),
        ({"days": 5}, "does not hold a game"),
    ],
)
def test_a_bad_token_names_its_fault(fields, why):
    with pytest.raises(InputError, match=why):
        Game.from_token(pack(json.dumps(fields)))


def link(game):
    return f"https://example.org/play?g={game.to_token()}"


FINISHED = Game(seed=7).play(4, 5).finish()
LAYOUTS = [
    "{name} {link}",
    "{name},{link}",
    "{link}\t{name}",
    "{name}:\r\n{link}",
    '"{name}";{link}',
]


@given(
    st.lists(st.from_regex(r"[A-Zā][a-zō]{1,8}( [1-9])?", fullmatch=True), min_size=1, max_size=5),
    st.sampled_from(LAYOUTS),
)
def test_a_rooms_links_read_the_same_however_they_are_pasted(names, layout):
    text = "\n\n".join(layout.format(name=name, link=link(FINISHED)) for name in names)
    assert read_room(text) == ([(name, FINISHED) for name in names], [])


def test_a_room_says_why_each_line_is_left_out():
    lines = [
        link(FINISHED),
        f"B {link(FINISHED.rewind(2))}",
        f"C {link(FINISHED.replace(seed=8))}",
        link(FINISHED)[:-9],
        "https://example.org/about",
    ]
    players, problems = read_room("\n".join(lines))
    assert players == [("Player 1", FINISHED)]
    for words in (
        "Line 4",
        "Line 5",
        "“B” is left out, having not yet",
        "“C” is left out, having pl",
    ):
        assert words in " ".join(problems)
    with pytest.raises(InputError, match=f"at most {MAX_PLAYERS}"):
        read_room("\n".join([link(FINISHED)] * (MAX_PLAYERS + 1)))
