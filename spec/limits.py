"""The largest parameters accepted. Raising one changes no existing code."""

MAX_LENGTH = 4_000_000
MAX_STRINGS = 64
MAX_TOTAL_BITS = 16_000_000  # h · n
MAX_ERRORS = 4096
MAX_PRIME = 2**31 - 1  # a product of two residues fits a 64-bit word

MAX_RANKED_LENGTH = 2**18  # `ordered`, `mirror`, `weighed`, and n1 of `syndrome` and `systematic`
MAX_LANES_LENGTH = 2**17
MAX_LANE_WIDTH = 256
MAX_WEIGHED_STRINGS = 16  # the rates of success of its seeds are measured up to here
MAX_GRS_ENCODER_LENGTH = 28  # up to here `grs` is listed; a longer one has a derived encoder
MAX_DERIVED_ENCODER_LENGTH = 2048

MAX_FIELD_DEGREE = 20
MAX_BCH_CHECKS = 8192
MAX_INNER_DIMENSION = 16
