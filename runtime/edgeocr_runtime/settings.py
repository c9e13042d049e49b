"""The tuned numbers, by section and name. cython_ext/engine/model/settings.pxd explains each."""

from collections.abc import Mapping
from typing import Any, TypeAlias

Settings: TypeAlias = Mapping[str, Mapping[str, Any]]


def changed(settings: Settings, **sections: Mapping[str, Any]) -> Settings:
    """A copy with other values for some of them."""
    for section, values in sections.items():
        if unknown := values.keys() - settings[section].keys():
            raise KeyError(f"{section} has no setting {min(unknown)}")
    return {name: {**values, **sections.get(name, {})} for name, values in settings.items()}
