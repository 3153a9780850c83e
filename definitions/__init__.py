"""Turn a user's conditions, encoder or list of codewords into a code like any other.

docs/internals/definitions.md follows a function through the files of this package.
"""
