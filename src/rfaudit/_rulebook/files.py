"""Load and validate the TOML files of rules/."""

import tomllib
from pathlib import Path
from typing import TypeVar

from pydantic import BaseModel, ConfigDict, ValidationError

from rfaudit._errors import SettingsError

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries rules/ inside the package; a checkout has it beside src/.
RULES_FOLDER = _PACKAGE / "rules" if (_PACKAGE / "rules").is_dir() else _PACKAGE.parents[1] / "rules"


class RuleData(BaseModel):
    """The base of every model read from TOML: a misspelt key is an error."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


_Data = TypeVar("_Data", bound=BaseModel)


def load_rules(name: str, model: type[_Data]) -> _Data:
    return load_toml(RULES_FOLDER / name, model)


def load_toml(path: Path, model: type[_Data]) -> _Data:
    try:
        return model.model_validate(tomllib.loads(path.read_text(encoding="utf-8-sig")))
    except OSError as error:
        raise SettingsError(f"{path}: {error.strerror or error}") from error
    except UnicodeDecodeError as error:
        raise SettingsError(f"{path}: not UTF-8 text; save it as UTF-8") from error
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise SettingsError(f"{path}: not valid TOML: {error}") from error
    except ValidationError as error:
        first = error.errors()[0]
        key = ".".join(str(part) for part in first["loc"])
        cause = first["msg"].removeprefix("Value error, ")
        raise SettingsError(f"{path}: {key}: {cause}") from error
