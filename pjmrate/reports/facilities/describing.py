"""What every document on facilities says of their elements, sites, assumptions and readiness."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from pjmrate.assumptions.basis import DISCLAIMER
from pjmrate.assumptions.in_use import settings_in_use
from pjmrate.assumptions.profile import Profile, Rating
from pjmrate.assumptions.rated_as import SWITCH
from pjmrate.assumptions.resolution import Rank, Varying
from pjmrate.assumptions.settings import BY_FIELD, GUIDE, INFERRED, SETTINGS, STANDARD
from pjmrate.assumptions.study import Study
from pjmrate.reports import parts
from pjmrate.reports.render.document import Block, Column, Heading, Table, Text
from pjmrate.studies.facilities.elements import FROM_THE_LIST, Equipment, OwnTable, RatedConductor, usual_elevation
from pjmrate.studies.facilities.facility import Element, Facility, Site, studies_of
from pjmrate.studies.facilities.ratings import FacilityRatings
from pjmrate.units import FOOT, to_mva

_MOST_VALUES = 4


def _slashed(texts: Sequence[str]) -> str:
    """One for each rating, or the one that they share."""
    if len(set(texts)) == 1:
        return texts[0]
    unit = "".join(texts[-1].partition(" ")[1:])
    return " / ".join(text.removesuffix(unit) for text in texts) + unit


@lru_cache(maxsize=1024)
def _conductor(by: RatedConductor) -> str:
    normal = by.studies[0]
    conductor, ratings = normal.conductor, normal.profile.ratings
    facts = [f"{conductor.parallel} × {conductor.name}" if conductor.parallel > 1 else conductor.name]
    if conductor.derating:
        facts.append(f"de-rated by {conductor.derating:g}")
    if by.kind:
        facts.append(f"as {by.kind.name}")
    if normal.application != "strain":
        facts.append(normal.application)
    limits = [f"{study.limit(rating):g}" for study, rating in zip(by.studies, ratings, strict=True)]
    facts.append(f"{'its own limit ' * (by.own_limit_c is not None)}{_slashed(limits)} °C")
    for name in dict.fromkeys(["emissivity", "absorptivity", *(by.kind.settings if by.kind else ())]):
        resolved, setting = [study.resolved[name] for study in by.studies], BY_FIELD[name]
        if not any(one.varies or one.value is None for one in resolved) and name != "application":
            facts.append(f"{setting.key.replace('_', ' ')} {_slashed([setting.show(one.value) for one in resolved])}")
    return ", ".join(facts)


def _equipment(by: Equipment, profile: Profile) -> str:
    kind = by.kind
    text = f"As {kind.name}: {by.stated[0]:.0f} A" + (f" × {by.factor:g}" if by.factor != 1 else "")
    stated = zip(profile.ratings[1:], by.stated[1:], strict=True)
    text += "".join(f", {rating.title} {amps:.0f} A" for rating, amps in stated if amps)
    if kind is SWITCH:
        return text
    limit_c, rise = kind.parts[0]
    # The limits that stated emergency amperes imply are our inference, and no fact about the equipment.
    extras = by.extra_rise[:1] if any(by.stated[1:]) else by.extra_rise
    limits = _slashed([f"{limit_c + extra * rise:.4g}" for extra in extras])
    cap = f", at most {kind.cap:g} × nameplate" if kind.cap else ""
    return f"{text}, {limits} °C, rise {rise:g} °C, exponent {kind.exponent:g}{cap}"


def described(element: Element, facility: Facility, profile: Profile) -> str:
    by = element.rated_by
    if isinstance(by, RatedConductor):
        text = _conductor(by) + ("" if element.azimuth is None else f", azimuth {element.azimuth:g}°")
    elif isinstance(by, Equipment):
        text = _equipment(by, profile)
        if by.kind is SWITCH:
            stated = [facility.sites[at].elevation_m for at in element.sites]
            text += f", at {max(usual_elevation(profile) if one is None else one for one in stated) / FOOT:.0f} ft"
    elif isinstance(by, OwnTable):
        text = f"Table: {by.name}"
    else:
        text = f"Fixed: {_slashed([f'{amps:.0f}' for amps in by.by_rating])} A"
        text += f" ({_slashed([f'{to_mva(amps, element.kv):.4g}' for amps in by.by_rating])} MVA)"
    return text


def site_letters(positions: Sequence[int]) -> str:
    return ", ".join(chr(ord("A") + at) if at < 26 else str(at + 1) for at in positions)


def _site(site: Site) -> str:
    stated = {
        "latitude {:g}°": site.latitude,
        "longitude {:g}°": site.longitude,
        "elevation {:.0f} ft": None if site.elevation_m is None else site.elevation_m / FOOT,
        "station {}": site.station,
    }
    return ", ".join(form.format(value) for form, value in stated.items() if value is not None) or "not stated"


def site_line(facility: Facility) -> Text:
    voltages = " and ".join(f"{kv:g}" for kv in sorted({element.kv for element in facility.elements}, reverse=True))
    text = f"{voltages} kV" + (f"; its amperes are at {facility.kv:g} kV." if facility.has_two_voltages else ".")
    for position, site in enumerate(facility.sites):
        text += f" Site{f' {site_letters([position])}' if len(facility.sites) > 1 else ''}: {_site(site)}."
    return Text(text, "note")


def readiness(shortfalls: Sequence[str]) -> Block:
    if shortfalls:
        title = "Readiness: where this run falls short of Order 881 or the PJM guide"
        return Table("", [Column(title)], [[shortfall] for shortfall in shortfalls])
    return Text("Readiness: none of our checks against Order 881 and the PJM guide finds a shortfall.")


def _from_the_list(facilities: Sequence[Facility], name: str) -> list[Any]:
    conductors = [(own, one) for own in facilities for one in own.elements if type(one.rated_by) is RatedConductor]
    if name == "azimuth":
        return sorted({one.azimuth for _, one in conductors if one.azimuth is not None})
    values = {getattr(own.sites[at], name) for own, one in conductors for at in one.sites}
    return sorted(values - {None})


def _assumptions(facilities: Sequence[Facility]) -> list[tuple[str, str, str]]:
    """Key, value and basis of every setting as some conductor took it."""
    taken: dict[tuple[str, str], dict[str, None]] = {}
    for study in studies_of(facilities):
        for one in settings_in_use(study):
            shown = "" if isinstance(one.value, Varying) else one.shown
            if one.setting.key == "date" and study.resolved["day_of_year"].rank is Rank.BUILT_IN:
                shown = "06-10 (12-10 south of the equator)"
            taken.setdefault((one.setting.key, one.basis), {})[shown] = None
    rows = []
    for (key, basis), values in taken.items():
        setting, texts = SETTINGS[key], list(values)
        if "" in values and basis == FROM_THE_LIST:
            texts = list(map(setting.show, _from_the_list(facilities, setting.field)))
            texts = texts if len(texts) <= _MOST_VALUES else [f"{texts[0]} to {texts[-1]}"]
        rows.append((key, ", ".join(texts), basis))
    return sorted(rows, key=lambda row: list(SETTINGS).index(row[0]))


def _short_time(rating: Rating) -> Text:
    minutes, preload = (rating.duration or 0) / 60, f"{rating.preload:.0%} of its normal rating"
    reached = f"takes a conductor from {preload} to its limit ({rating.limit_at}) in {minutes:g} minutes"
    return Text(f'Rating "{rating.title}" {reached}.', "note")


def _at_first_sites(facilities: Sequence[Facility]) -> list[Study]:
    """Each conductor where it first stands, so that a caution quotes a rating that the document holds."""
    studies: dict[RatedConductor, Study] = {}
    for facility in facilities:
        for element in facility.elements:
            if isinstance(by := element.rated_by, RatedConductor) and by not in studies:
                site = facility.sites[element.sites[0]]
                own = {"latitude": site.latitude, "elevation_m": site.elevation_m, "azimuth": element.azimuth}
                studies[by] = by.studies[0].with_layer(Rank.OWN, FROM_THE_LIST, **own)
    return list(studies.values())


def closing(ratings: FacilityRatings, full: bool, shown: range | None = None) -> list[Block]:
    """The assumptions, of all the facilities or of those `shown`."""
    facilities = ratings.facilities[shown.start : shown.stop] if shown else ratings.facilities
    blocks: list[Block] = [*parts.caution_texts(_at_first_sites(facilities))]
    blocks += [_short_time(rating) for rating in ratings.profile.ratings if rating.duration]
    assumed = _assumptions(facilities)
    if not full:
        marks = {GUIDE: "", STANDARD: "", INFERRED: "*"}
        brief = [f"{key.replace('_', ' ')} {value}{marks.get(basis, f' ({basis})')}" for key, value, basis in assumed]
        line = f"Profile {ratings.profile.name}: {'; '.join(brief)} (*inferred: not stated in the PJM guide)."
        return [*blocks, Text(line, "note")] if assumed else blocks
    rows = [(SETTINGS[key].label, value, basis) for key, value, basis in assumed]
    if rows:
        columns = [Column("Assumption"), Column("Value"), Column("Basis")]
        blocks.append(Table("Of the conductors", columns, rows, parts.basis_fills(rows)))
    return [Heading("Assumptions", new_page=True), *blocks, Text(DISCLAIMER, "note")]


def first_of(ratings: FacilityRatings, most: int) -> tuple[range, str]:
    """The facilities that a document shows, and its subtitle."""
    count = len(ratings.facilities)
    more = f" The first {most} are shown; the CSV has all." if count > most else ""
    return range(min(count, most)), f"Facilities: {count}. Profile {ratings.profile.name}.{more}"
