"""Reaching a codec: a built-in one, a user's Python object, or a program."""
