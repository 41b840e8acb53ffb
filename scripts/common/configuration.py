"""Read config.yaml, apply a preset, and check the result against each section's schema."""

import difflib
import json
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml

from scripts.common.job import JobError
from scripts.common.layout import PRESETS
from scripts.common.methods.catalogue import baselines
from scripts.common.runner.record import git


class ConfigError(JobError):
    """A setting that the workflow does not know or cannot use."""


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Reads 1e-5 as a number, which YAML 1.1 takes for text."""


_Loader.add_implicit_resolver(
    "tag:yaml.org,2002:float", re.compile(r"^[-+]?\d+\.?\d*[eE][-+]?\d+$"), list("-+0123456789")
)


def load_config(overrides: Mapping[str, Any], root: Path = Path()) -> dict[str, Any]:
    """The settings of one run: the paper's numbers, then the preset's, then `overrides`."""
    stored = _read(root / "config.yaml")
    schemas = {path.parent.name: _read(path) for path in root.glob("scripts/*/schema.yaml")}
    schemas |= schemas.pop("common")  # which has one schema for each key outside the sections
    for key in (*stored, *overrides):
        if key not in schemas:
            raise _unknown("config key", key, schemas)
    preset = overrides.get("preset", stored.get("preset"))
    if preset not in PRESETS:
        raise _unknown("preset", preset, PRESETS)

    config = {}
    for key in stored | dict(overrides):
        value = _apply_preset(key, stored.get(key), preset)
        if key in overrides:
            value = _merge(value, _apply_preset(key, _typed(overrides[key]), preset))
        _validate(key, value, _closed(schemas[key]))
        config[key] = value
    return config


def changed_settings(config: Mapping[str, Any]) -> list[str]:
    """Each KEY=VALUE in which a run departs from its preset, as the last commit defines that."""
    committed = git("show", "HEAD:./config.yaml")
    stored = yaml.load(committed, _Loader) if committed else _read(Path("config.yaml"))
    preset = {key: _apply_preset(key, value, config["preset"]) for key, value in stored.items()}
    return list(_departures("", dict(config), preset))


def _departures(place: str, value: Any, usual: Any) -> Iterator[str]:
    if isinstance(value, dict) and isinstance(usual, dict):
        for key in value | usual:
            yield from _departures(f"{place}.{key}".lstrip("."), value.get(key), usual.get(key))
    elif value != usual:
        yield f"{place}={json.dumps(value, ensure_ascii=False)}"


@cache
def _read(path: Path) -> dict[str, Any]:
    try:
        content = yaml.load(path.read_text(encoding="utf-8"), _Loader)
    except (OSError, UnicodeError, yaml.YAMLError) as error:
        raise ConfigError(f"cannot read {path}: {' '.join(str(error).split())}") from None
    if not isinstance(content, dict):
        raise ConfigError(f"{path} must hold lines of the form `key: value`")
    return content


def _typed(value: Any) -> Any:
    """Snakemake hands over the values nested in --config as text."""
    if isinstance(value, Mapping):
        return {key: _typed(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_typed(item) for item in value]
    if isinstance(value, str) and re.fullmatch(r"[-+]?\.?\d[\d.eE+-]*|true|false|null", value):
        return yaml.load(value, _Loader)
    return value


def _apply_preset(key: str, section: Any, preset: str) -> Any:
    if not isinstance(section, dict) or "presets" not in section:
        return section
    presets = section["presets"] or {}
    if not isinstance(presets, dict):
        raise ConfigError(f"{key}.presets must map a preset's name to what it changes")
    for name in presets:
        if name not in PRESETS:
            raise _unknown("preset", name, PRESETS, f"{key}.presets.")
    paper = {name: value for name, value in section.items() if name != "presets"}
    return _merge(paper, presets.get(preset) or {})


def _merge(base: Any, change: Any) -> Any:
    """Mappings merge key by key. Anything else, a list included, is replaced."""
    if isinstance(base, dict) and isinstance(change, dict):
        return base | {key: _merge(base.get(key), value) for key, value in change.items()}
    return change


def _closed(schema: Any) -> Any:
    """The schema, refusing unlisted keys wherever it lists some and does not say otherwise.

    `$ref: baseline` stands for a baseline's name, and `$ref: baselines` for names with settings.
    """
    if schema == {"$ref": "baseline"}:
        return {"enum": list(baselines())}
    if schema == {"$ref": "baselines"}:
        properties = {name: baseline.parameters for name, baseline in baselines().items()}
        return {"type": "object", "properties": properties, "additionalProperties": False}
    if isinstance(schema, list):
        return [_closed(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    default = {"additionalProperties": False} if "properties" in schema else {}
    return default | {key: _closed(value) for key, value in schema.items()}


def _validate(key: str, value: Any, schema: dict[str, Any]) -> None:
    # jsonschema would load this checker of web addresses, which comes with Jupyter. No schema here
    # needs it, and building its grammars nearly doubles the time that Snakemake takes to start.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    import jsonschema

    errors = jsonschema.Draft202012Validator(schema).iter_errors(value)
    # A misspelt key also makes the right one missing, and the spelling is the useful message.
    for error in sorted(errors, key=lambda error: error.validator != "additionalProperties"):
        place = ".".join(map(str, (key, *error.absolute_path)))
        if error.validator == "additionalProperties":
            known = error.schema.get("properties", {})
            stranger = next(name for name in error.instance if name not in known)
            raise _unknown("config key", stranger, known, f"{place}.")
        raise ConfigError(f"{place}: {error.message}")


def _unknown(kind: str, name: Any, known: Iterable[str], prefix: str = "") -> ConfigError:
    choices = sorted(map(str, known))
    near = difflib.get_close_matches(str(name), choices, n=1)
    hint = f" Did you mean '{near[0]}'?" if near else ""
    return ConfigError(f"unknown {kind} '{prefix}{name}'.{hint} Known: {', '.join(choices)}.")
