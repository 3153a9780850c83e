"""The nearest codeword, shown to be so. docs/internals/nearest.md has the method."""
