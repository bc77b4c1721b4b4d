"""An engineer's slip in a rules file is named, with the file and the key."""

import pytest

from rfaudit._errors import SettingsError
from rfaudit._rulebook.fcc import FccRules
from rfaudit._rulebook.files import RULES_FOLDER, load_toml
from rfaudit._rulebook.ised import IsedRules

MODELS = {"fcc.toml": FccRules, "ised.toml": IsedRules}


@pytest.mark.parametrize(
    ("name", "right", "wrong", "message"),
    [
        ("fcc.toml", '"3450/f^2"', '"3450/g^2"', r"erp_based\.rows\.1\.value: .*formula"),
        ("fcc.toml", '"0.0128*f"', '"f/0"', "formula"),
        ("fcc.toml", "value = 19.2", "value = -19.2", "positive"),
        ("fcc.toml", "[5, 400]", "[400, 5]", r"sar_based\.mm: .*low < high"),
        ("fcc.toml", '"recalled"', '"remembered"', "mark"),
        ("fcc.toml", 'unit = "mW"', 'units = "mW"', r"one_milliwatt\.units"),
        ("fcc.toml", "[erp_based]", "[erp_based", "not valid TOML"),
        ("ised.toml", "71, 101, ", "71, ", "issue_5: .*one power for each distance"),
        ("ised.toml", "mhz = 450,", "mhz = 4500,", "must rise"),
    ],
)
def test_a_slip_is_named(tmp_path, name, right, wrong, message):
    path = tmp_path / name
    path.write_text((RULES_FOLDER / name).read_text(encoding="utf-8").replace(right, wrong), encoding="utf-8")
    with pytest.raises(SettingsError, match=f"{name}: .*{message}"):
        load_toml(path, MODELS[name])
