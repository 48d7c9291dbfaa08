from simulator import Scenario, preset, simulate
from tests.support.command import as_json, take_control


def test_run_prints_the_default_preset_as_json():
    result = as_json("run", "--runs", 3, "--seed", 7)
    scenario = preset("nz-2020").replace(runs=3, seed=7)
    assert Scenario.parse(result["scenario"]) == scenario
    assert result["series"] == {
        name: each.tolist() for name, each in simulate(scenario).series.items()
    }
    assert (result["dates"][0], result["dates"][-1]) == ("2020-02-24", "2020-07-31")
    assert result["summary"]["r_eff"].keys() == {"1", "2", "3", "4"}
    assert {"elimination_probability", "outcome"} <= result["summary"].keys()


def test_run_prints_a_table_and_leaves_the_title_as_text(tmp_path):
    (tmp_path / "s.json").write_text('{"title": "[bold]A :smile:\\u001b[31m", "days": 50}')
    printed = take_control("run", tmp_path / "s.json").out
    assert ", 2020: [bold]A :smile: [31m\nWith 21 days of lockdown" in printed
    assert "halving every 4 days" in printed


def test_presets():
    assert {"nz-2020", *(f"plank-{letter}" for letter in "abcdefg")} <= set(as_json("presets"))
    assert "plank-long-term" in take_control("presets").out
