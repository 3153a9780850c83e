"""What checks the spec and the fast codecs: enumeration, z3, the guard and the explorer."""
