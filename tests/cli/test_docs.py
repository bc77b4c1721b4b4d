import re
from pathlib import Path

from click.testing import CliRunner

from rfaudit import Settings
from rfaudit._cli.commands import check, rules
from rfaudit._extract import label_roles

DOCS = Path(__file__).parents[2] / "docs"
SETTINGS_PAGE = (DOCS / "settings.md").read_text(encoding="utf-8")


def test_the_example_settings_load():
    Path("example.toml").write_text(re.search(r"```toml\n(.*?)```", SETTINGS_PAGE, re.S)[1])
    assert len(Settings.load("example.toml").waivers) == 1


def test_every_key_and_role_is_documented():
    assert [
        name for name in (*Settings.model_fields, *label_roles()) if f"`{name}`" not in SETTINGS_PAGE
    ] == []


def test_every_option_of_check_is_documented():
    page = (DOCS / "usage.md").read_text(encoding="utf-8")
    options = [option.opts for option in check.params if option.param_type_name == "option"]
    assert [names for names in options if not any(f"`{name}" in page for name in names)] == []


def test_the_rules_page_is_what_the_catalogue_gives():
    result = CliRunner().invoke(rules, ["--format", "markdown"])
    assert result.output == (DOCS / "rules.md").read_text(encoding="utf-8")
