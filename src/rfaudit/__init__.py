"""A linter for RF exposure reports."""
