"""Intervals, and the relations between quantities. It knows no report."""
