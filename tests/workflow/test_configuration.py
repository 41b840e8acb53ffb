"""The config and its presets."""

import sys
from pathlib import Path

import pytest

from scripts.common.configuration import ConfigError, load_config
from scripts.common.layout import PRESETS

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("preset", PRESETS)
def test_every_preset_fits_the_schemas(preset):
    assert load_config({"preset": preset}, ROOT)["preset"] == preset


def test_reading_the_config_builds_no_grammars(checkout):
    read = "from scripts.common.configuration import load_config; load_config({})"
    loaded = checkout.run(sys.executable, "-c", f"{read}; import sys; print(*sys.modules)").split()
    assert "jsonschema" in loaded and "lark" not in loaded


def test_the_command_line_wins_over_the_preset_and_the_preset_over_the_paper(fresh_toy):
    def draws(**overrides):
        return load_config(overrides, fresh_toy.path)["toy"]["draws"]

    assert (draws(), draws(preset="quick"), draws(preset="quick", toy={"draws": "7"})) == (5, 2, 7)


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"preset": "quik"}, "unknown preset 'quik'. Did you mean 'quick'"),
        ({"sed": 1}, "unknown config key 'sed'. Did you mean 'seed'"),
        ({"toy": {"draw": 1}}, "unknown config key 'toy.draw'"),
        ({"toy": {"presets": {"huge": {}}}}, "unknown preset 'toy.presets.huge'"),
        ({"toy": {"draws": "many"}}, "toy.draws: 'many' is not of type 'integer'"),
        ({"seed": -1}, "seed: -1 is less than"),
    ],
)
def test_a_bad_setting_is_named(fresh_toy, overrides, message):
    with pytest.raises(ConfigError, match=message):
        load_config(overrides, fresh_toy.path)


def test_snakemake_shows_the_error_without_a_traceback(checkout):
    assert "unknown preset 'quik'" in checkout.snakemake("-n", "--config", "preset=quik", status=2)


@pytest.mark.parametrize(
    ("baselines", "message"),
    [
        ({"leidne": {}}, "Did you mean 'leiden'"),
        ({"leiden": {"resolutoin": 1}}, "Did you mean 'resolution'"),
        ({"leiden": {"resolution": [1, -1]}}, "-1 is less than"),
        ({"walktrap": {"steps": 1.5}}, "not of type 'integer'"),
    ],
)
def test_a_baselines_own_file_says_which_settings_it_takes(baselines, message):
    with pytest.raises(ConfigError, match=message):
        load_config({"figure_s3": {"baselines": baselines}}, ROOT)


def test_a_dropped_in_file_is_known_to_the_config_once_it_describes_itself(fresh_toy):
    (fresh_toy / "scripts/baselines").mkdir()
    fresh_toy.append("scripts/baselines/mine.py", "def communities(adjacency, seed): ...\n")
    fresh_toy.append("scripts/toy/schema.yaml", "  baselines: {$ref: baselines}\n")
    arguments = ("-n", "--config", "toy={baselines: {mine: {}}}")
    assert "mine.py must set TITLE" in fresh_toy.snakemake(*arguments, status=2)
    fresh_toy.append("scripts/baselines/mine.py", "TITLE = 'A'\nSOURCE = 'B'\nIN_PAPER = False\n")
    fresh_toy.snakemake(*arguments)
