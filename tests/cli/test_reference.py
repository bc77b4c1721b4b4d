import pytest
from cli.stand_ins import RULE

from rfaudit._rulebook.catalogue import catalogue


def test_rules_gives_a_line_to_each(rfaudit):
    result = rfaudit("rules")
    assert result.code == 0
    assert [line.split()[0] for line in result.out.splitlines()] == list(catalogue())


def test_markdown_has_a_linked_section_for_each_rule(rfaudit):
    page = rfaudit("rules", "--format", "markdown").out
    for rule in catalogue().values():
        assert f"(#{rule.code.lower()}-{rule.name})" in page
        assert f"\n## {rule.code} {rule.name}\n" in page
        assert rule.wrong.strip() in page


@pytest.mark.parametrize("name", [RULE.code, RULE.code.lower(), RULE.name])
def test_explain_by_code_or_name(rfaudit, name):
    result = rfaudit("explain", name)
    assert result.code == 0
    for text in (RULE.why, RULE.wrong, RULE.right):
        assert " ".join(text.replace("\t", " | ").split()) in " ".join(result.out.split())


def test_limits_at_a_frequency_and_distance(rfaudit):
    result = rfaudit("limits", "--frequency", "2.48GHz", "--distance", "0.5cm")
    lines = result.out.splitlines()
    assert (result.code, lines[0]) == (0, "Limits and thresholds at 2480 MHz and 5 mm")
    assert any("Pth" in line and "2.717" in line for line in lines)
    assert max(map(len, lines)) <= 80


def test_limits_beyond_every_table(rfaudit):
    assert "no limit at 900000 MHz" in rfaudit("limits", "--frequency", "900GHz").out


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("explain ZZZ999", "no rule is called"),
        ("limits --frequency 2480", "kHz, MHz, GHz"),
        ("limits --frequency 2480MHz --distance 5", "mm, cm, m"),
        ("extract missing.pdf", "missing.pdf: There is no such file."),
        ("", "Usage"),
    ],
)
def test_wrong_usage(rfaudit, arguments, cause):
    result = rfaudit(*arguments.split())
    assert (result.code, result.out) == (2, "")
    assert cause in result.err


def test_a_broken_rules_file_is_named(rfaudit, monkeypatch, tmp_path):
    (tmp_path / "catalogue.toml").write_text("[[rule")
    monkeypatch.setattr("rfaudit._rulebook.files.RULES_FOLDER", tmp_path)
    catalogue.cache_clear()
    result = rfaudit("rules")
    assert result.code == 2
    assert "catalogue.toml: not valid TOML" in result.err


def test_extract_uses_a_labs_own_labels(rfaudit, tmp_path):
    (tmp_path / "a.txt").write_text("RF exposure evaluation\nZork level: 3 dB\n")
    assert "tolerance" not in rfaudit("extract", "a.txt").out
    (tmp_path / "rfaudit.toml").write_text('[labels]\ntolerance = ["Zork level"]')
    assert "tolerance" in rfaudit("extract", "a.txt").out


def test_extract_spells_out_escape_codes(rfaudit, monkeypatch, tmp_path):
    monkeypatch.setattr("rfaudit._extract.describe", lambda document, claims: ["\x1b[2J\u202e10 dBm"])
    (tmp_path / "a.txt").write_text("Power: 10 dBm\n")
    assert rfaudit("extract", "a.txt").out == "\\x1b[2J\\u202e10 dBm\n"
