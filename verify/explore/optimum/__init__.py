"""The largest possible code for a length and a number of errors."""
