"""Nothing that is sent before a game ends depends on what is hidden."""

from unittest.mock import patch

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from components.pages.play import debrief, turn
from simulator import Game, situation
from tests.support.callbacks import call_back

games = st.builds(Game, story=st.just("unknown"), seed=st.integers(0, 10**6))


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=20)
@given(games, games, st.lists(st.integers(1, 4), max_size=6))
def test_outbreaks_with_the_same_reports_send_the_same(client, one, other, levels):
    seen, sent = situation(one.replace(levels=levels)), []
    with (
        patch.object(turn, "situation_of", return_value=seen),
        patch.object(debrief, "situation_of", return_value=seen),
    ):
        for game in (one, other):
            choices = {"levels": levels, "ended_early": False}
            answer = call_back(
                client, "game.server_state", game=choices, url_g=f"g={game.to_token()}"
            )
            del answer["url-g"]
            sent.append([answer, debrief.answer(game.replace(levels=levels))])
    assert sent[0] == sent[1]
    assert "<svg" in sent[0][0]["game"]["server_state"]["svg"]


def test_a_finished_games_preview_card_gives_its_verdict(client):
    game = Game(seed=3).play(4, 9).finish()
    page = client.get(f"/play?g={game.to_token()}").text
    assert f"chart.png?g={game.to_token()}" in page
    assert "You eliminated" in client.get(f"/chart.svg?g={game.to_token()}&chart=game").text
