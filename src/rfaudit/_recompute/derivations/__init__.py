"""Every way to work a figure out, by its role."""

from collections.abc import Callable, Iterator

from rfaudit._claims.quantity import Reading, Role
from rfaudit._physics.relations import RELATIONS
from rfaudit._recompute.derivations import duty, exposure, gain, power, ratios
from rfaudit._recompute.derivations.equations import equations
from rfaudit._recompute.derivations.limits import limits
from rfaudit._recompute.derivations.restated import operand_sources, restatements
from rfaudit._recompute.derivations.sums import is_sum, sums
from rfaudit._recompute.outcome import CONVERSION, Derivation
from rfaudit._recompute.scope import Scope

_Source = Callable[[Scope, Reading], Iterator[Derivation]]

_SOLVED = {relation.result for relation in RELATIONS}
_BY_ROLE: dict[Role, tuple[_Source, ...]] = {
    Role.POWER: (power.powers, exposure.allowed_powers),
    Role.EMISSION: (power.field_strengths,),
    Role.GAIN: (gain.gains,),
    Role.ALLOWED_GAIN: (exposure.conversions, exposure.allowed_gains),
    Role.DUTY: (duty.duty_cycles,),
    Role.FACTOR: (duty.factors,),
    Role.FREQUENCY: (exposure.conversions, exposure.centre_frequencies),
    Role.DISTANCE: (exposure.conversions,),
    Role.SAFE_DISTANCE: (exposure.conversions, exposure.safe_distances),
    Role.E_FIELD: (exposure.field_of_axes,),
    Role.H_FIELD: (exposure.field_of_axes,),
    Role.SAR: (exposure.sars,),
    Role.EXPONENT: (exposure.exponents,),
    Role.RATIO: (exposure.conversions, ratios.ratios),
    Role.MARGIN: (ratios.margins,),
}
_SUMMED = (Role.RATIO, Role.DENSITY, Role.SAR, Role.EXCLUSION, Role.POWER, Role.E_FIELD, Role.H_FIELD)


def own_working(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    """What the report prints it as equal to."""
    yield from equations(scope, reading)
    twin = scope.quantity.twin
    if twin is not None:
        for term in scope.sheet.terms(twin, reading.role, reading.is_limit)[:1]:
            yield Derivation(
                exposure.in_other_unit(term, reading), CONVERSION, "wrong-conversion", is_required=True
            )


def workings(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    role = reading.role
    if reading.is_limit:
        yield from limits(scope, reading)
        yield from exposure.conversions(scope, reading)
        if role is Role.POWER:
            yield from exposure.allowed_powers(scope, reading)
        return
    adds_first = role in _SUMMED and is_sum(scope)
    if adds_first:
        yield from sums(scope, reading)
    if role in _SOLVED:
        yield from exposure.conversions(scope, reading)
        yield from exposure.by_relations(scope, reading)
    for source in _BY_ROLE.get(role, ()):
        yield from source(scope, reading)
    if role is Role.RATIO and not adds_first:
        yield from sums(scope, reading)


def quotations(scope: Scope, reading: Reading) -> Iterator[Derivation]:
    return (operand_sources if scope.quantity.is_operand else restatements)(scope, reading)
