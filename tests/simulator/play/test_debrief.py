import numpy as np
import pytest

from simulator import Game, debrief, preset, situation
from simulator.play.debrief import Toll, mean_toll, toll_of, yardstick_plans
from simulator.play.easings import easings
from simulator.wording.play.debrief import against_the_yardsticks, hidden_values, verdict
from simulator.wording.play.lessons import easing_lesson, lessons
from tests.support.players import lifts_after, played
from tests.support.scenarios import without_patients
from tests.support.statistics import LIMIT

STORIES = pytest.mark.parametrize("story", ["nz-2020", "unknown"])


def told(game):
    found = debrief(game)
    return " ".join(
        [verdict(found), *(f"{each.text} {each.judgement}." for each in lessons(found))]
    )


def test_of_the_easings_given_a_chance_near_p_about_p_come_back():
    judged = []
    for seed in range(2000):
        story = Game(story="unknown" if seed % 8 else "nz-2020", seed=seed).outbreak
        levels = [*[4] * (3 + seed % 3), 1 + seed % 5 // 3]
        judged += easings(story._replace(scenario=without_patients(story.scenario)), levels)
    chances = np.array([each.chance_of_return for each in judged])
    came_back = np.array([each.came_back for each in judged])
    fifths = np.minimum(5 * chances, 4).astype(int)
    for rows in [*(fifths == fifth for fifth in range(5)), fifths >= 0]:
        error = np.sqrt((chances * (1 - chances))[rows].sum())
        print(rows.sum(), chances[rows].mean().round(3), came_back[rows].mean().round(3))
        assert rows.sum() > 30
        assert abs(came_back[rows].sum() - chances[rows].sum()) <= LIMIT * error


@STORIES
@pytest.mark.parametrize("levels", [(), (1,), (1,) * 26])
def test_doing_nothing_never_reads_as_a_good_result(story, levels):
    for seed in range(3):
        game = Game(story=story, seed=seed, levels=levels).finish()
        words = told(game)
        assert words.startswith("The virus infected")
        assert "You never tightened restrictions" in words
        assert not any(praise in words for praise in ("eliminated", "safe", "sound", "lucky"))
        assert debrief(game).deaths > 5000


@STORIES
def test_staying_locked_down_is_told_its_price(story):
    game = Game(story=story, seed=3).play(4, 26)
    assert "You eliminated the virus" in told(game)
    assert "weeks too long, which cost" in told(game)
    patient = played(game.rewind(), lifts_after(14))
    assert "too long" not in told(patient)
    assert toll_of(patient).deaths == toll_of(game).deaths
    assert toll_of(patient).output_lost_percent < toll_of(game).output_lost_percent / 2


def test_the_revealed_fatality_allows_for_full_hospitals():
    game = Game(story="unknown", seed=708).finish()
    found = debrief(game)
    assert found.deaths / found.infections.sum() > 1.5 * game.outbreak.scenario.fatality
    assert "while hospitals have room, and more when they are full" in hidden_values(game)


def test_waiting_a_fortnight_is_safer_than_lifting_on_the_first_quiet_day():
    risks = {1: [], 14: []}
    for days, found in risks.items():
        for seed in range(12):
            game = played(Game(story="unknown", seed=seed), lifts_after(days))
            [easing] = debrief(game).easings
            found.append(easing.chance_of_return)
            assert ("You eliminated" in told(game)) == (not easing.came_back)
    assert np.mean(risks[14]) < 0.1 < np.mean(risks[1])


@pytest.mark.parametrize(
    ("chance", "came_back", "words"),
    [
        (0.62, False, "a 62% chance of coming back. It died out. You were lucky."),
        (0.62, True, "It came back. It was too soon."),
        (0.05, True, "A sound call, and you were unlucky."),
        (0.001, False, "It was safe."),
    ],
)
def test_luck_is_told_apart_from_skill(chance, came_back, words):
    game = Game().play(4, 5).play(1).finish()
    [easing] = debrief(game).easings
    changed = easing._replace(chance_of_return=chance, came_back=came_back)
    lesson = easing_lesson(changed, game)
    assert f"{lesson.text} {lesson.judgement}.".endswith(words)
    assert lesson.odds.dots == round(100 * chance)


def test_finishing_early_hides_nothing():
    game = Game(seed=3).play(4, 2).play(1)
    assert sum(situation(game).deaths) < 20
    assert "Level 4 had to return" in told(game.finish())
    assert debrief(game.finish()).output_lost_percent > 2 * situation(game).output_lost_percent


def test_the_yardsticks_face_the_same_hidden_outbreak():
    game = Game(story="unknown", seed=2)
    nothing = mean_toll("", yardstick_plans(game)["No restrictions"])
    assert nothing.deaths == pytest.approx(toll_of(game.finish()).deaths, rel=0.02)
    assert "The real timeline" in yardstick_plans(Game())


def test_a_player_is_not_credited_with_what_happened_after_they_finished():
    words = told(Game(seed=7).play(4).finish())
    assert words.startswith("You finished with the virus still about. It took 11 more weeks")


def test_nobody_is_blamed_for_a_virus_that_keeps_arriving():
    words = told(Game(story="own", scenario=preset("your-town")).play(4, 10).play(1).finish())
    assert "however long you waited" in words
    assert not any(blame in words for blame in ("too soon", "You left", "lucky"))


@pytest.mark.parametrize(
    ("you", "words"),
    [
        (Toll("", 0, 68_000), "2,500 times the deaths, at a lower cost."),
        (Toll("", 4.2, 23), "about as many deaths, at about the same cost."),
        (Toll("", 13, 9), "fewer deaths, at a higher cost."),
    ],
)
def test_a_game_is_set_beside_history_on_both_counts(you, words):
    sentence = against_the_yardsticks(preset(), you, [Toll("The real timeline", 4.1, 27)])
    assert sentence.startswith("The real timeline averages 27 deaths and NZ$12.9 billion")
    assert sentence.endswith(words)
