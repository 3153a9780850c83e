"""Reads codebooks and messages. `layouts` tells which of the other files reads a given text."""
