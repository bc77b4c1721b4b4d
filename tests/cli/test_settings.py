import json
from pathlib import Path

import pytest
from cli import stand_ins
from cli.stand_ins import RULE, finding, write

from rfaudit import Settings, SettingsError
from rfaudit._assumptions import Assumptions
from rfaudit._settings.measures import distance_in_mm, frequency_in_mhz

WAIVER = f'[[waivers]]\nreason = "Agreed"\nrule = "{RULE.name}"\nstated = "0.00424"\n'


def configure(text):
    Path("rfaudit.toml").write_text(text, encoding="utf-8")


class TestSelection:
    @pytest.fixture(autouse=True)
    def _three_rules(self, monkeypatch):
        names = {"AAA001": "first-rule", "AAA002": "second-rule", "BBB001": "third-rule"}
        rules = {code: RULE.model_copy(update={"code": code, "name": name}) for code, name in names.items()}
        monkeypatch.setattr("rfaudit._settings.selection.catalogue", lambda: rules)
        write("a.txt", *(finding(rule=code, changes_verdict=code == "BBB001") for code in names))

    @pytest.mark.parametrize(
        ("flags", "shown"),
        [
            ("--select aaa", "AAA001 AAA002"),
            ("--select AAA002,third-rule", "AAA002 BBB001"),
            ("--ignore first-rule --ignore B", "AAA002"),
            ("--select AAA --ignore AAA001", "AAA002"),
            ("--select first-rule --ignore AAA", "AAA001"),
            ("--select AAA001 --ignore first-rule", ""),
        ],
    )
    def test_by_code_prefix_or_name(self, check, flags, shown):
        (report,) = check("a.txt", "--format", "json", *flags.split()).reports
        assert sorted(found["rule"] for found in report["findings"]) == shown.split()

    def test_hidden_findings_are_counted(self, check):
        result = check("a.txt", "--format", "json", "--ignore", "AAA,BBB")
        (remark,) = result.reports[0]["remarks"]
        assert result.code == 0
        assert remark.startswith("3 findings are hidden")
        assert "changes the verdict" in remark

    def test_selecting_by_flag_shows_what_the_file_ignores(self, check):
        configure('ignore = ["BBB001"]')
        assert check("a.txt", "--select", "BBB").code == 1

    def test_an_unknown_rule_is_an_error_with_a_suggestion(self, check):
        result = check("a.txt", "--ignore", "frist-rule")
        assert (result.code, result.out) == (2, "")
        assert "--ignore: no rule is called 'frist-rule'. Did you mean first-rule?" in result.err


class TestFile:
    @staticmethod
    def in_force(check, *flags):
        Path("a.txt").write_text("show settings")
        return json.loads(check("a.txt", "--format", "json", *flags).reports[0]["remarks"][0])

    def test_found_in_a_parent_and_overridden_by_flags(self, check, monkeypatch):
        configure('fail-on = "note"\nregime = "ised"\ndistance = "20 cm"')
        Path("sub").mkdir()
        monkeypatch.chdir("sub")
        settings = self.in_force(check, "--regime", "EU", "--tier", "occupational")
        assert settings["fail_on"] == "note"
        assert Settings(**settings).assumptions == Assumptions("eu", "occupational", 0.2)

    def test_another_file_or_none(self, check):
        configure('regime = "ised"')
        Path("other.toml").write_text('regime = "au"')
        assert self.in_force(check, "--config", "other.toml")["regime"] == "au"
        assert self.in_force(check, "--no-config")["regime"] is None
        assert check("a.txt", "--config", "absent.toml").code == 2

    @pytest.mark.parametrize(
        ("text", "cause"),
        [
            ("select = [", "not valid TOML"),
            ("selct = []", "selct"),
            ('select = ["ZZZ999"]', "no rule is called 'ZZZ999'"),
            ('select = [""]', "no rule is called ''"),
            ('fail_on = "fatal"', "fail_on"),
            ("distance = 20", "mm, cm, m"),
            ('[labels]\nno_such_role = ["x"]', "'no_such_role' is not a role"),
            (WAIVER.replace('reason = "Agreed"', ""), "reason"),
            (WAIVER.replace("Agreed", " "), "must not be empty"),
            (WAIVER.replace('"0.00424"', "0.00424"), "in quotes"),
            (WAIVER.replace('stated = "0.00424"', ""), "both rule and stated"),
        ],
    )
    def test_a_broken_file_stops_the_run(self, check, text, cause):
        configure(text)
        result = check(write("a.txt"))
        assert (result.code, result.out) == (2, "")
        assert "rfaudit.toml" in result.err
        assert cause in result.err


class TestWaivers:
    @pytest.mark.parametrize("page", [1, 9])
    @pytest.mark.parametrize("waiver", [WAIVER, '[[waivers]]\nreason = "Agreed"\nfingerprint = "ab12"'])
    def test_a_waived_finding_moves_aside_on_any_page(self, check, waiver, page):
        configure(waiver)
        result = check(write("a.txt", finding(page=page, fingerprint="ab12")), "--format", "json")
        (report,) = result.reports
        assert (result.code, result.err, report["findings"]) == (0, "", [])
        assert report["waived"][0]["reason"] == "Agreed"

    @pytest.mark.parametrize("other", [finding(stated="0.004240"), finding(rule="ZZZ999")])
    def test_another_finding_stays_and_the_waiver_is_reported(self, check, other):
        configure(WAIVER)
        result = check(write("a.txt", other))
        assert result.code == 1
        assert f'{RULE.code} "0.00424" (Agreed) no longer matches' in result.err

    def test_a_match_in_any_file_of_the_run_is_enough(self, check):
        configure(WAIVER)
        assert check(write("a.txt"), write("b.txt", finding())).err == ""

    def test_a_stale_waiver_is_remarked_on_in_the_file_that_it_names(self, check):
        configure(WAIVER + 'file = "a.txt"')
        named, other = check(write("a.txt"), write("b.txt"), "--format", "json").reports
        assert "matches no finding" in named["remarks"][0]
        assert other["remarks"] == []

    def test_a_waiver_for_another_file_or_an_ignored_rule_is_not_stale(self, check):
        configure(WAIVER + WAIVER + 'file = "elsewhere.txt"')
        assert check(write("a.txt", finding()), "--ignore", RULE.code).err == ""

    @pytest.mark.parametrize(
        ("pattern", "waived"),
        [("rev?.txt", 1), ("[[]acme]/*", 0), ("[ACME]\\*.txt", 1), ("other/*.txt", 0), ("v2.txt", 0)],
    )
    def test_file_pattern(self, pattern, waived):
        waiver = {"reason": "Agreed", "rule": RULE.code, "stated": "0.00424", "file": pattern}
        report = stand_ins.audit(write("[acme]/rev2.txt", finding()), settings=Settings(waivers=[waiver]))
        assert len(report.waived) == waived


def test_measures_are_converted_exactly():
    assert [distance_in_mm(text) for text in ("5mm", "20 CM", ".2m", "1 in")] == [5, 200, 200, 25.4]
    assert [frequency_in_mhz(text) for text in ("2.48GHz", "1340 khz")] == [2480, 1.34]


@pytest.mark.parametrize("text", ["2480", "-1MHz", "0Hz", "nanMHz", "2,480MHz", "5mm", "9" * 400 + "MHz"])
def test_an_unclear_frequency_is_refused(text):
    with pytest.raises(ValueError, match="frequency"):
        frequency_in_mhz(text)


def test_an_error_in_the_file_follows_its_key_directly():
    configure('distance = "20"\n')
    with pytest.raises(SettingsError, match=r"^rfaudit\.toml: distance: '20' is not a distance"):
        Settings.load("rfaudit.toml")
