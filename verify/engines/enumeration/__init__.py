"""The enumeration engine: the closest pair among listed codewords."""
