"""The heat balance in Excel's words and the legacy workbook's units.

`@` stands for the cell's own address, which is the same on every grid tab. The tests have LibreOffice recalculate
these and compare them with the engine.
"""

from pjmrate.conductors.shapes import Bars, Round, Shape
from pjmrate.thermal import air, sun
from pjmrate.thermal.balance import STEFAN_BOLTZMANN
from pjmrate.thermal.conditions import Conditions
from pjmrate.thermal.convection import cautious, cigre
from pjmrate.thermal.slots import SLOT_EMISSIVITY
from pjmrate.units import FOOT, INCH, POUND

LB_PER_FT3 = POUND / FOOT**3
LB_PER_FT_H = POUND / FOOT / 3600
RISE, FILM, DENSITY, VISCOSITY, KF = "DeltaT!@", "TFilm!@", "'Air Density'!@", "Viscosity!@", "'kf'!@"
_PRANDTL = f"{air.SPECIFIC_HEAT * LB_PER_FT_H * FOOT:.9g}*{VISCOSITY}/{KF}"
_BUOYANCY = f"ABS({RISE})^0.25"

DENSITY_AT_FREEZING = f"(1.293-0.0001525*elevation_m+6.379E-9*elevation_m^2)/{LB_PER_FT3:.9g}"
AIR_DENSITY = f"density_at_freezing/(1+0.00367*{FILM})"
DEEP_GROOVE = (
    f"MIN({SLOT_EMISSIVITY},2*SQRT(emissivity)/(1+SQRT(emissivity))"
    "*(1+bar_width_in/gap_in-SQRT(1+(bar_width_in/gap_in)^2)))"
)
ALTITUDE = (
    "DEGREES(ASIN(COS(RADIANS(latitude))*COS(RADIANS(declination))*COS(RADIANS(hour_angle))"
    "+SIN(RADIANS(latitude))*SIN(RADIANS(declination))))"
)
AZIMUTH = (
    "180+DEGREES(IFERROR(ATAN2(SIN(RADIANS(latitude))*COS(RADIANS(hour_angle))"
    "-COS(RADIANS(latitude))*TAN(RADIANS(declination)),SIN(RADIANS(hour_angle))),0))"
)


def viscosity(conditions: Conditions) -> str:
    if conditions.method == "cigre601":
        return f"(17.239+0.04635*{FILM}-0.0000203*{FILM}^2)*1E-6/{LB_PER_FT_H:.9G}"
    return f"1.458E-6*({FILM}+273)^1.5/({FILM}+383.4)/{LB_PER_FT_H:.9G}"


def conductivity(conditions: Conditions) -> str:
    if conditions.method == "cigre601":
        return f"(0.02368+0.0000723*{FILM}-2.763E-8*{FILM}^2)*{FOOT}"
    return f"(0.02424+0.00007477*{FILM}-4.407E-9*{FILM}^2)*{FOOT}"


def declination(conditions: Conditions) -> str:
    return f"{sun.CIGRE_TILT if conditions.method == 'cigre601' else sun.IEEE_TILT}*SIN(2*PI()*(284+day_of_year)/365)"


def direction_factor(shape: Shape, conditions: Conditions) -> str:
    sine, cosine = "ABS(SIN(RADIANS(wind_angle)))", "ABS(COS(RADIANS(wind_angle)))"
    if conditions.method != "cigre601":
        return f"1.194-{cosine}+0.194*COS(RADIANS(2*wind_angle))+0.368*ABS(SIN(RADIANS(2*wind_angle)))"
    if cigre.forced_law(shape) is cigre.SMOOTH:
        return f"({sine}^2+0.0169*{cosine}^2)^0.225"
    return f"0.42+IF({sine}<=SIN(RADIANS(24)),0.68*{sine}^1.08,0.58*{sine}^0.9)"


def flux(conditions: Conditions) -> str:
    if conditions.method == "cigre601":
        beam = "clearness*1280*sun_above/(sun_above+0.314)"
        return f"IF(sun_above>0,MAX(0,{beam}+0.00014*elevation_m*(1367-{beam})),0)"
    clear, industrial = (
        "".join(f"{factor:+.9G}*sun_altitude^{power}" for power, factor in enumerate(sun.ATMOSPHERES[name])).lstrip("+")
        for name in ("clear", "industrial")
    )
    sky = f'IF(atmosphere="clear",{clear},IF(atmosphere="industrial",{industrial},NA()))'
    return f"IF(sun_altitude>0,MAX(0,{sky}),0)*(1+0.0001148*elevation_m-1.108E-8*elevation_m^2)"


def solar_gain(shape: Shape, conditions: Conditions) -> str:
    facing = "SQRT(sun_above^2+sun_side^2)"
    if conditions.irradiance_w_per_m2 is not None:
        light = "irradiance_w_per_m2*" + (
            "diameter_in" if isinstance(shape, Round) else "SQRT(box_width_in^2+box_height_in^2)"
        )
    elif conditions.method == "cigre601":
        diffuse = "MAX(0,430.5-0.3288*solar_flux)*sun_above*(1+PI()/2*albedo)"
        light = f"diameter_in*(solar_flux*({facing}+PI()/2*albedo*sun_above)+{diffuse})"
    elif isinstance(shape, Round):
        light = f"solar_flux*diameter_in*{facing}"
    else:
        light = "solar_flux*(box_width_in*sun_above+box_height_in*sun_side)"
    return f"absorptivity*{light}*{INCH}*{FOOT}"


def resistance_line(temperature: str) -> str:
    """Where core loss steepens the line, a cold wire's resistance falls no faster than its metal's."""
    line = f"rac_low+(rac_high-rac_low)*({temperature}-t_low_c)/(t_high_c-t_low_c)"
    metal = f"rac_low*(1+alpha_percent/100*({temperature}-t_low_c))"
    return f"IF((rac_high/rac_low-1)/(t_high_c-t_low_c)<1.25*alpha_percent/100,{line},MAX({line},{metal}))"


def has_grooves(shape: Shape, conditions: Conditions) -> bool:
    """Whether the width of the gaps enters the formulas."""
    return conditions.method == "cautious" and isinstance(shape, Bars) and shape.count > 1


def radiation(shape: Shape, conditions: Conditions) -> str:
    slot = "slot_emissivity" if has_grooves(shape, conditions) else SLOT_EMISSIVITY
    return f"{STEFAN_BOLTZMANN * INCH * FOOT:.9G}*(emissivity*perimeter_in+{slot}*slots_in)*((#T+273)^4-(#A+273)^4)"


def convection(shape: Shape, conditions: Conditions, wind: str) -> str:
    """W/ft in the wind that `wind` names, in ft/s."""
    per_inch = f"300*{wind}*{DENSITY}/{VISCOSITY}"  # the Reynolds number of a 1 in path
    reynolds = f"(diameter_in*{per_inch})"
    only_standard = f"IF(AND(ABS({wind}-2)<0.004,ABS(direction_factor-1)<0.002),1,NA())"
    if conditions.method == "cigre601":
        return _cigre_convection(shape, reynolds)
    if isinstance(shape, Round) and conditions.method == "ieee605":
        return f"{only_standard}*0.377*diameter_in^0.6*{RISE}"
    if isinstance(shape, Round):
        natural = f"{3.645 * LB_PER_FT3**0.5 * INCH**0.75 * FOOT:.9g}*SQRT({DENSITY})*diameter_in^0.75*{_BUOYANCY}"
        if conditions.method == "cautious":
            natural = f"MIN({natural},{_churchill_and_chu()})"
        return (
            f"MAX({natural},direction_factor*{KF}*MAX(1.01+1.35*{reynolds}^0.52,0.754*"
            f"{reynolds}^high_wind_exponent))*{RISE}"
        )
    forced = f"0.66*direction_factor*{KF}*SQRT({per_inch})*({_PRANDTL})^(1/3)"
    if conditions.method == "ieee605":
        forced = f"{only_standard}*0.144"
    floor = f'IF(still_air_floor="yes",0.0264*still_faces*{_BUOYANCY},0)'
    return f"(MAX({forced}*wind_faces,{floor}){_shielded(shape, conditions)})*{RISE}"


def _shielded(shape: Shape, conditions: Conditions) -> str:
    """The term that the faces in the gaps add, with its plus sign."""
    by_guide = f"0.0264*shielded_faces*{_BUOYANCY}"
    if conditions.method != "cautious":
        return f"+{by_guide}"
    if not cautious.has_upright_gaps(shape):
        return ""
    elenbaas = _rayleigh(cautious.GRAVITY, "gap_in^4/bar_width_in")
    nusselt = f"{elenbaas}/SQRT(576+2.873*{elenbaas}^1.5)"
    return f"+MIN({by_guide},gap_faces*{nusselt}*{KF}*bar_width_in/gap_in)"


def _churchill_and_chu() -> str:
    rayleigh = _rayleigh(cautious.GRAVITY, "diameter_in^3")
    return f"PI()*{KF}*(0.36+0.518*{rayleigh}^0.25/(1+(0.559/({_PRANDTL}))^(9/16))^(4/9))"


def _rayleigh(gravity: float, cubic_inches: str) -> str:
    scale = gravity * INCH**3 * (LB_PER_FT3 / LB_PER_FT_H) ** 2
    return f"({scale:.9g}*{cubic_inches}*ABS({RISE})/({FILM}+273)*({DENSITY}/{VISCOSITY})^2*{_PRANDTL})"


def _cigre_convection(shape: Shape, reynolds: str) -> str:
    def power_law(law: cigre.PowerLaw, x: str) -> str:
        breaks, factors, exponents = (
            ",".join(f"{v:.10g}" for v in row) for row in ((0, *law.breaks), law.factors, law.exponents)
        )
        return f"LOOKUP({x},{{{breaks}}},{{{factors}}})*{x}^LOOKUP({x},{{{breaks}}},{{{exponents}}})"

    law = cigre.forced_law(shape)
    rayleigh = _rayleigh(cigre.GRAVITY, "diameter_in^3")
    tilt = "(1-0.000158*slope_deg^1.5)" if law is cigre.SMOOTH else "(1-1.76E-6*slope_deg^2.5)"
    return (
        f"PI()*{KF}*MAX({tilt}*{power_law(cigre.NATURAL, rayleigh)},direction_factor*{power_law(law, reynolds)})*{RISE}"
    )
