"""Read the parameters as people type them, and stop at once on one that is wrong."""

import codecs
import difflib
import math
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import jsonschema
import yaml

DEFAULT = Path(__file__).parents[1] / "config.yaml"
SCHEMA = yaml.safe_load(Path(__file__).with_name("config.schema.yaml").read_bytes())
# Two bytes of a code page can spell one of these in UTF-8. YAML would refuse it, or end the comment there.
NOT_FOR_YAML = re.compile("[\x7f-\x9f\u2028\u2029]")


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
    defaults = {key: part["default"] for key, part in SCHEMA["properties"].items() if "default" in part}
    settings = _merge(defaults, _read(path))
    for file in [*files, *([overrides.pop("file")] if "file" in overrides else [])]:
        settings = _merge(settings, _read(Path(str(file))))
    settings = _typed(_merge(settings, overrides), SCHEMA, "")
    if error := jsonschema.exceptions.best_match(
        jsonschema.Draft202012Validator(SCHEMA).iter_errors(settings)
    ):
        raise ConfigurationError(f"{'.'.join(map(str, error.absolute_path)) or path}: {error.message}")
    _check_sizes(settings)
    return settings


def _read(path: Path) -> dict[str, Any]:
    try:
        content = yaml.load(_decode(path.read_bytes()), _Loader)
    except (OSError, UnicodeError, yaml.YAMLError) as error:
        cause = " ".join(str(error).replace('in "<unicode string>",', "at").split())
        raise ConfigurationError(f"cannot read {path} as YAML: {cause}") from None
    if content and not isinstance(content, dict):
        raise ConfigurationError(f"{path} must hold lines of the form 'key: value'")
    return content or {}


def _decode(data: bytes) -> str:
    """UTF-16 or UTF-32 by its byte-order mark, or else any encoding that contains ASCII.

    Keys and numbers are ASCII, so a byte that is no UTF-8 is in a comment or is refused later, by name.
    """
    for mark, encoding in (
        ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
        ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ):
        if data.startswith(mark):
            return data.decode(encoding)
    return NOT_FOR_YAML.sub("\ufffd", data.decode("utf-8-sig", errors="replace"))


def _merge(base: Any, override: Any) -> Any:
    if isinstance(base, dict) and override in ("", None):  # a section whose keys are all commented out
        return base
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
        except (ValueError, OverflowError):
            return str(value)
        if not math.isfinite(number):
            return str(value)
        return int(number) if schema["type"] == "integer" and number.is_integer() else number
    return value


def _check_sizes(settings: dict[str, Any]) -> None:
    blocks = [("spectra.blocks", settings["spectra"]["N"], p, q) for p, q in settings["spectra"]["blocks"]]
    blocks += [(name, *(settings[name][key] for key in "Npq")) for name in ("separation", "agreement", "law")]
    for where, N, p, q in blocks:
        for name, size in (("p", p), ("q", q)):
            if size > N:
                raise ConfigurationError(f"{where}: {name} = {size} must be at most N = {N}")
    law, window = settings["law"], settings["concentration"]
    if max(law["p"], law["q"]) == law["N"]:
        raise ConfigurationError(f"law: p and q must be below N = {law['N']}, or every value is sqrt(N)")
    if window["NW"] >= window["M"] / 2:
        raise ConfigurationError(
            f"concentration: NW = {window['NW']:g} must be below M/2 = {window['M'] / 2:g}"
        )
