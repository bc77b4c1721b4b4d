"""Every way to work a figure out, by its role."""

from collections.abc import Callable, Iterator

from rfaudit._claims.quantity import Reading, Role
from rfaudit._physics.relations import RELATIONS
from rfaudit._recompute.derivations import at_limit, duty, exposure, gain, power, ratios, sar
from rfaudit._recompute.derivations.conversions import (
    centre_frequencies,
    conversions,
    field_of_axes,
    in_other_unit,
)
from rfaudit._recompute.derivations.equations import equations
from rfaudit._recompute.derivations.limits import exponents, limits
from rfaudit._recompute.derivations.restated import operand_sources, restatements
from rfaudit._recompute.derivations.sums import is_sum, sums
from rfaudit._recompute.outcome import CONVERSION, Derivation
from rfaudit._recompute.scope import Scope

_Source = Callable[[Scope, Reading], Iterator[Derivation]]

_SOLVED = {relation.result for relation in RELATIONS}
_BY_ROLE: dict[Role, tuple[_Source, ...]] = {
    Role.POWER: (power.powers, at_limit.allowed_powers),
    Role.EMISSION: (power.field_strengths,),
    Role.GAIN: (gain.gains,),
    Role.ALLOWED_GAIN: (conversions, at_limit.allowed_gains),
    Role.DUTY: (duty.duty_cycles,),
    Role.FACTOR: (duty.factors,),
    Role.FREQUENCY: (conversions, centre_frequencies),
    Role.DISTANCE: (conversions,),
    Role.SAFE_DISTANCE: (conversions, at_limit.safe_distances),
    Role.E_FIELD: (field_of_axes,),
    Role.H_FIELD: (field_of_axes,),
    Role.SAR: (sar.sars,),
    Role.EXPONENT: (exponents,),
    Role.RATIO: (conversions, ratios.ratios),
    Role.MARGIN: (ratios.margins,),
}
_SUMMED = (Role.RATIO, Role.DENSITY, Role.SAR, Role.EXCLUSION, Role.POWER, Role.E_FIELD, Role.H_FIELD)


def own_working(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """What the report prints it as equal to."""
    yield from equations(scope, reading)
    twin = scope.quantity.twin
    if twin is not None:
        for term in scope.sheet.terms(twin, reading.role, reading.is_limit)[:1]:
            yield Derivation(in_other_unit(term, reading), CONVERSION, "wrong-conversion", is_required=True)


def workings(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    role = reading.role
    if reading.is_limit:
        yield from limits(scope, reading)
        yield from conversions(scope, reading)
        if role is Role.POWER:
            yield from at_limit.allowed_powers(scope, reading)
        return
    adds_first = role in _SUMMED and is_sum(scope)
    if adds_first:
        yield from sums(scope, reading)
    if role in _SOLVED:
        yield from conversions(scope, reading)
        yield from exposure.by_relations(scope, reading)
    for source in _BY_ROLE.get(role, ()):
        yield from source(scope, reading)
    if role is Role.RATIO and not adds_first:
        yield from sums(scope, reading)


def quotations(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    return (operand_sources if scope.quantity.is_operand else restatements)(scope, reading)
