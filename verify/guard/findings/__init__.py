"""Findings: noticing a difference from the spec, shrinking it, and saving it."""
