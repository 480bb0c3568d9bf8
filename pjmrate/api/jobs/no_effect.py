"""Says which of the things that the user gave had no effect on a run."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from pjmrate.assumptions.in_use import without_effect
from pjmrate.assumptions.profile import PJM, surface_class
from pjmrate.assumptions.settings import BY_FIELD
from pjmrate.assumptions.study import Study
from pjmrate.errors import unknown, warn
from pjmrate.readers.cells.reading import prefix_of

if TYPE_CHECKING:
    from pjmrate.api.jobs.job import Context

# What a profile holds beside its settings, and the fields that hold it.
PROFILE_PARTS = {
    "ratings": ("ratings",),
    "ambient": ("ambient_f", "ambient_c"),
    "seasons": ("seasons",),
    "provider": ("provider",),
    "rated_as": ("rated_as",),
}
_OPTIONS = {"start_c": "start-temperature", "sphere_c": "sphere-temperature", "design_ambient_c": "ambient"}


def _option(name: str) -> str:
    key = BY_FIELD[name].key if name in BY_FIELD else _OPTIONS.get(name) or re.sub("_(c|s|mps|percent)$", "", name)
    return f"--{key.replace('_', '-')}"


def warn_of_idle_inputs(context: "Context", studies: Sequence[Study]) -> None:
    profile, by_reason, of_profile = context.job.profile, defaultdict(list), []
    if not context.job.catalog:
        context.no_effect("no catalog is given", "catalog_sheet")
    idle = {name: why for name, why in without_effect(profile, studies).items() if name not in context.effective}
    for name, reason in (idle | context.idle).items():
        if name in profile.settings and name not in profile.options:
            of_profile.append(f"{BY_FIELD[name].key} ({reason})")
        else:
            by_reason[reason].append(_option(name))
    files = [account.file for account in context.reading.accounts]
    for option, name in context.reading.untaken():
        file = name.rpartition("!")[0].strip()
        if (
            file
            and option in ("column", "set")
            and f"{file}!".casefold() not in {prefix_of(one).casefold() for one in files}
        ):
            raise unknown(f"file in --{option}", file, files)
        by_reason["no file that was read needs it"].append(f'--{option} "{name}"')
    for reason, options in by_reason.items():
        warn(f"{', '.join(options)} {'has' if len(options) == 1 else 'have'} no effect on this run: {reason}.")
    if of_profile:
        warn(f'In profile "{profile.name}", these have no effect on this run: {"; ".join(of_profile)}.')


def unused_profile_parts(context: "Context", studies: Sequence[Study]) -> list[str]:
    """One profile serves every command and conductor, so these are noted in the output and not warned of."""
    profile = context.profile
    unused = [
        part
        for part, names in PROFILE_PARTS.items()
        if part not in context.profile_parts
        and any(getattr(profile, name, None) != getattr(PJM, name, None) for name in names)
    ]
    classes = {surface_class(study.listed) for study in studies}
    unused += [f"surface.{name}" for name in profile.surfaces if name not in classes]
    taken = [study.own_values for study in studies] if profile.conductors else []
    return unused + [f'conductor."{name}"' for name, values in profile.conductors.items() if values not in taken]
