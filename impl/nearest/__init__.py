"""The nearest codeword, shown to be so. docs/nearest.md has the method."""
