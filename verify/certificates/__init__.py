"""Verdicts as versioned JSON, and a second check of them that takes nothing on trust."""
