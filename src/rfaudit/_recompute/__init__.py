"""Stage 3: for each figure, the relation and inputs that give it, or the mismatch."""

from rfaudit._assumptions import Assumptions
from rfaudit._claims.model import Claims
from rfaudit._errors import SettingsError
from rfaudit._recompute.columns import Binder, columns_of
from rfaudit._recompute.outcome import Outcome, Result
from rfaudit._recompute.worksheet import Worksheet


def recompute(claims: Claims, assumptions: Assumptions) -> Worksheet:
    """Two passes in reading order: the second lets a summary quote results that are printed after it."""
    sheet = Worksheet(claims, assumptions)
    binder, columns = Binder(sheet), columns_of(sheet)
    for looks_ahead in (False, True):
        for column in columns:
            try:
                binder.settle(column, looks_ahead)
            except SettingsError:
                raise
            except Exception as error:
                failure = f"recomputing {column[0].stated}: {type(error).__name__}: {error}"
                sheet.failures += [] if failure in sheet.failures else [failure]
                for quantity in column:
                    sheet.outcomes.setdefault(
                        quantity, Outcome(quantity, quantity.reading, Result.UNEXPLAINED)
                    )
    return sheet
