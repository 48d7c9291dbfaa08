"""The finished links that a facilitator has pasted, one player to a line."""

import re
from typing import NamedTuple

from simulator.errors import InputError
from simulator.play.game import Game

MAX_PLAYERS = 60
_MAX_NAME = 40
_LINK = re.compile(r"(?:https?://|(?<!\S)/)[^\s?]{0,200}\?(?:\S{0,200}&)?g=([\w-]*)[^\s,;]*")
_AROUND_A_NAME = " \t,;:|-–\"'<>()\ufeff"


class Player(NamedTuple):
    name: str
    game: Game


class RoomResults(NamedTuple):
    """The players who finished the room's outbreak, and why any other line was left out."""

    players: list[Player]
    problems: list[str]


def read_room(text: str) -> RoomResults:
    """Read links with optional names before or after them, as chats and spreadsheets give them.

    The room's outbreak is the one that most links have.
    """
    if len(_LINK.findall(text)) > MAX_PLAYERS:
        raise InputError(f"a room can have at most {MAX_PLAYERS} links")
    found: list[Player] = []
    problems, name_above = [], ""
    for number, line in enumerate(text.splitlines(), 1):
        name = " ".join(_LINK.sub(" ", line).split()).strip(_AROUND_A_NAME)[:_MAX_NAME]
        tokens = _LINK.findall(line)
        if not tokens:
            if "://" in line:
                problems.append(f"Line {number} is not a link to a game.")
            else:
                name_above = name or name_above
            continue
        for token in tokens:
            called = name or name_above or f"Player {len(found) + 1}"
            try:
                found.append(Player(called, Game.from_token(token)))
            except InputError as error:
                problems.append(f"Line {number} is left out: {error}.")
        name_above = ""

    outbreaks = [(game.story, game.seed, game.scenario) for _, game in found]
    usual = max(outbreaks, key=outbreaks.count, default=None)
    players = []
    for player, outbreak in zip(found, outbreaks, strict=True):
        if outbreak != usual:
            problems.append(f"“{player.name}” is left out, having played another outbreak.")
        elif not player.game.finished:
            problems.append(f"“{player.name}” is left out, having not yet pressed Finish.")
        else:
            players.append(player)
    return RoomResults(players, problems)
