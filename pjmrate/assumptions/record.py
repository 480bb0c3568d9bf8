"""The record that goes with each output, from which its ratings can be reproduced."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from pjmrate.assumptions.basis import assumptions
from pjmrate.assumptions.profile import Profile
from pjmrate.assumptions.profile_text import profile_toml
from pjmrate.assumptions.study import Study
from pjmrate.conductors.conductor import Conductor
from pjmrate.version import __version__


@dataclass(frozen=True)
class Record:
    content: dict[str, Any]

    @classmethod
    def of(cls, profile: Profile, conductors: Iterable[Conductor], shared: bool = False, **inputs: Any) -> "Record":
        """`shared` says that the conductors stand at different sites, so that no one list of assumptions holds."""
        studies = [Study(conductor, profile) for conductor in dict.fromkeys(conductors)]
        content = {
            "version": __version__,
            "inputs": {name: value for name, value in inputs.items() if value is not None},
            "profile": profile_toml(profile),
            "catalog_rows": [_row(study.listed) for study in studies],
        }
        if len(studies) == 1 and not shared:
            content["assumptions"] = {item.label: item.value for item in assumptions(studies[0])}
        return cls(content)

    @classmethod
    def of_study(cls, study: Study, **inputs: Any) -> "Record":
        return cls.of(study.profile, [study.listed], **inputs)

    @cached_property
    def digest(self) -> str:
        """The first 16 digits of the SHA-256 of the content as compact JSON with sorted keys."""
        return hashlib.sha256(json.dumps(self.content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()[:16]

    @property
    def stamp(self) -> str:
        return f"pjmrate {__version__}, digest {self.digest}"

    def as_dict(self) -> dict[str, Any]:
        return {**self.content, "digest": self.digest}

    def as_json(self, **more: Any) -> str:
        return json.dumps(self.as_dict() | more, indent=2) + "\n"


def _row(conductor: Conductor) -> dict[str, Any]:
    phase = {"parallel": conductor.parallel, "derating": conductor.derating} if conductor.phase_factor != 1 else {}
    return {**conductor.row, **phase}
