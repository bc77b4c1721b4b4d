"""Seeded RF exposure reports, right or with one misprint, made without any of the product's code."""

from generator.case import Case, generate

__all__ = ["Case", "generate"]
