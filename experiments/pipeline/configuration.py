"""Read the parameters as people type them, and stop at once on one that is wrong."""

import difflib
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import jsonschema
import yaml

DEFAULT = Path(__file__).parents[1] / "config.yaml"
SCHEMA = yaml.safe_load(Path(__file__).with_name("config.schema.yaml").read_bytes())


class ConfigurationError(ValueError):
    pass


class _Loader(yaml.BaseLoader):
    """Leaves every scalar as text, for the schema to type: YAML 1.1 misreads 1e13 and 0128."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict:
        seen = []
        for key, _ in node.value:
            if key.value in seen:
                raise ConfigurationError(f"{key.value} is given twice (line {key.start_mark.line + 1})")
            seen.append(key.value)
        return super().construct_mapping(node, deep)


def load(overrides: Mapping[str, Any], path: Path = DEFAULT, files: Iterable[Path] = ()) -> dict[str, Any]:
    """The file at `path`, under `files`, under the one that overrides["file"] names, under the overrides."""
    overrides = dict(overrides)
    settings = _read(path)
    for file in [*files, *([overrides.pop("file")] if "file" in overrides else [])]:
        settings = _merge(settings, _read(Path(str(file))))
    settings = _typed(_merge(settings, overrides), SCHEMA, "")
    if error := jsonschema.exceptions.best_match(
        jsonschema.Draft202012Validator(SCHEMA).iter_errors(settings)
    ):
        raise ConfigurationError(f"{'.'.join(map(str, error.absolute_path)) or path}: {error.message}")
    _check_blocks(settings)
    return settings


def _read(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:  # from bytes, PyYAML reads UTF-8 or UTF-16 by the byte-order mark
            content = yaml.load(file, _Loader)
    except (OSError, yaml.YAMLError) as error:
        cause = " ".join(str(error).split())
        raise ConfigurationError(f"cannot read {path} as YAML in UTF-8 or UTF-16: {cause}") from None
    if not isinstance(content, dict | None):
        raise ConfigurationError(f"{path} must hold lines of the form 'key: value'")
    return content or {}


def _merge(base: Any, override: Any) -> Any:
    if not (isinstance(base, dict) and isinstance(override, Mapping)):
        return override
    return base | {key: _merge(base.get(key), value) for key, value in override.items()}


def _typed(value: Any, schema: dict[str, Any], where: str) -> Any:
    """`value` with numbers where the schema wants them. What cannot be converted is left to fail there."""
    if schema["type"] == "object" and isinstance(value, Mapping):
        known = schema["properties"]
        for key in value:
            if key not in known:
                close = difflib.get_close_matches(str(key), known, 1)
                hint = f"did you mean {close[0]}?" if close else f"the keys here are {', '.join(known)}"
                raise ConfigurationError(f"unknown key {where}{key}: {hint}")
        return {key: _typed(item, known[key], f"{where}{key}.") for key, item in value.items()}
    if schema["type"] == "array" and isinstance(value, list):
        return [_typed(item, schema["items"], where) for item in value]
    if schema["type"] in ("integer", "number") and type(value) in (str, int, float):
        try:
            number = float(value)
        except ValueError:
            return value
        if not math.isfinite(number):
            return str(value)
        return int(number) if schema["type"] == "integer" and number.is_integer() else number
    return value


def _check_blocks(settings: dict[str, Any]) -> None:
    blocks = [("spectra.blocks", settings["spectra"]["N"], p, q) for p, q in settings["spectra"]["blocks"]]
    blocks += [(name, *(settings[name][key] for key in "Npq")) for name in ("separation", "agreement")]
    for where, N, p, q in blocks:
        for name, size in (("p", p), ("q", q)):
            if size > N:
                raise ConfigurationError(f"{where}: {name} = {size} must be at most N = {N}")
