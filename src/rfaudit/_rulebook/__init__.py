"""The data in rules/, validated, and the regulatory formulas."""
