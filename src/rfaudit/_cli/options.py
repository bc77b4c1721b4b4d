"""Settings for a command: the settings file, overridden by flags."""

from collections.abc import Mapping
from pathlib import Path

from pydantic import ValidationError

from rfaudit._errors import SettingsError
from rfaudit._settings import Settings, find_settings_file


def settings_file(config: Path | None, no_config: bool) -> Path | None:
    if config and no_config:
        raise SettingsError("give --config or --no-config, not both")
    return None if no_config else config or find_settings_file(Path.cwd())


def settings_from(file: Path | None, flags: Mapping[str, str | None]) -> Settings:
    # The defaults need no validating, and building the validator would lengthen every start.
    stored = Settings.load(file) if file else Settings.model_construct()
    given = {name: value for name, value in flags.items() if value is not None}
    if not given:
        return stored
    if "select" in given:
        # A rule asked for on the command line is shown, even if the file ignores it.
        given.setdefault("ignore", "")
    try:
        overrides = Settings.model_validate(given)
    except ValidationError as error:
        first = error.errors()[0]
        cause = first["msg"].removeprefix("Value error, ")
        raise SettingsError(f"--{first['loc'][0]}: {cause}") from error
    return stored.model_copy(update={name: getattr(overrides, name) for name in given})
