"""Measures how good codes are: sweeps, simulation, the largest codes, and the report."""
