"""Real codewords of a code, as arrays: all of them, or a sample."""
