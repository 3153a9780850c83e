"""Reads readouts, which are tables of compositions and may be larger than memory."""
