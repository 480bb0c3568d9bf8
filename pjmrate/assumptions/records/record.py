"""The record that goes with each output, from which its run can be repeated."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

FORMAT = 2  # those of release 1.0.0 state none
OUTSIDE_DIGEST = ("digest", "paths", "notes")


@dataclass(frozen=True)
class Record:
    content: dict[str, Any]
    paths: Mapping[str, str] = field(default_factory=dict)  # by SHA-256, each input file's path as it was given

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> "Record":
        return cls({key: value for key, value in stored.items() if key not in OUTSIDE_DIGEST}, stored.get("paths", {}))

    @cached_property
    def digest(self) -> str:
        """The first 16 digits of the SHA-256 of the content as compact JSON with sorted keys."""
        return hashlib.sha256(json.dumps(self.content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()[:16]

    @property
    def stamp(self) -> str:
        return f"pjmrate {self.content['version']}, digest {self.digest}"

    def as_dict(self) -> dict[str, Any]:
        return {**self.content, "digest": self.digest, **({"paths": dict(self.paths)} if self.paths else {})}

    def as_json(self, **more: Any) -> str:
        return json.dumps(self.as_dict() | more, indent=2) + "\n"
