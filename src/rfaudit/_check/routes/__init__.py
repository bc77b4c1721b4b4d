"""Every way in which a figure can be recomputed. Each relation is written once and serves every layout."""

from collections.abc import Callable, Iterator

from rfaudit._check.routes import at_limit, exposure, gain, inputs, near_body, ratios
from rfaudit._check.routes.equations import equation_routes
from rfaudit._check.routes.limits import limit_routes
from rfaudit._check.routes.power import power_routes
from rfaudit._check.routes.restated import restated_operand, restated_result
from rfaudit._check.routes.sources import has_own_power
from rfaudit._check.routes.sums import spreadsheet_total, sum_routes
from rfaudit._check.scope import Scope
from rfaudit._check.value import Route
from rfaudit._claims.quantity import Reading, Role

_Finder = Callable[[Scope, Reading], Iterator[Route]]

_FAR_FIELD = (sum_routes, exposure.far_field_routes, restated_result)
_FINDERS: dict[Role, tuple[_Finder, ...]] = {
    Role.POWER: (power_routes,),
    Role.FREQUENCY: (inputs.frequency_routes,),
    Role.ROOT_FREQUENCY: (inputs.wavelength_routes,),
    Role.GAIN: (gain.gain_routes,),
    Role.DUTY: (inputs.duty_routes,),
    Role.TIME: (inputs.time_routes,),
    Role.FACTOR: (inputs.factor_routes,),
    Role.EMISSION: (inputs.emission_routes,),
    Role.DISTANCE: (inputs.restated_input,),
    Role.WAVELENGTH: (inputs.wavelength_routes,),
    Role.NEAR_FIELD: (inputs.wavelength_routes,),
    Role.FAR_FIELD: (inputs.wavelength_routes,),
    Role.EXPONENT: (inputs.exponent_routes,),
    Role.DENSITY: _FAR_FIELD,
    Role.E_FIELD: _FAR_FIELD,
    Role.H_FIELD: _FAR_FIELD,
    Role.EXCLUSION: (sum_routes, near_body.exclusion_routes, restated_result),
    Role.SAR: (sum_routes, near_body.sar_routes, restated_result),
    Role.SPLSR: (near_body.splsr_routes,),
    Role.SAFE_DISTANCE: (at_limit.safe_distance_routes, restated_result),
    Role.ALLOWED_GAIN: (at_limit.allowed_gain_routes, restated_result),
    Role.RATIO: (sum_routes, ratios.ratio_routes, restated_result),
    Role.MARGIN: (ratios.margin_routes,),
}


def routes_to(scope: Scope, reading: Reading) -> Iterator[Route]:
    """The likeliest first, and lazily: most figures are given by their first route."""
    yield from equation_routes(scope, reading)
    if scope.quantity.is_operand:
        yield from restated_operand(scope, reading)
    else:
        yield from routes_by_role(scope, reading)
        yield from spreadsheet_total(scope, reading)


def routes_by_role(scope: Scope, reading: Reading) -> Iterator[Route]:
    finders = (limit_routes,) if reading.is_limit else _FINDERS.get(reading.role, ())
    if restated_result in finders and reading.role is not Role.RATIO and not has_own_power(scope):
        # With no inputs beside it, a result is likelier quoted than worked out afresh.
        finders = (*finders[:-2], restated_result, finders[-2])
    if reading.role is Role.RATIO and not reading.is_limit and not _may_be_sum(scope):
        finders = (ratios.ratio_routes, sum_routes, restated_result)
    for finder in finders:
        yield from finder(scope, reading)


def _may_be_sum(scope: Scope) -> bool:
    return "sum" in scope.tags or scope.record.is_total or len(scope.ledger.records[scope.quantity]) > 1
