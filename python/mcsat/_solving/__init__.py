"""Solvers, and what their checks find."""
