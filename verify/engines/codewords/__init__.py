"""Gives the engines real codewords of a code as arrays, either all of them or a sample."""
