"""Scripted players. Each gives the next week's level from what it can see, or None to finish."""

from simulator import situation


def played(game, player):
    while not game.finished:
        level = player(game, situation(game))
        game = game.finish() if level is None else game.play(level)
    return game


def lifts_after(case_free_days):
    def player(game, seen):
        if 1 in game.levels:
            return None
        is_quiet = any(seen.local_reports) and seen.case_free_days >= case_free_days
        return 1 if game.levels and is_quiet else 4

    return player
