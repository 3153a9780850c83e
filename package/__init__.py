"""Codes that survive errors in the compositions of a string's prefixes and suffixes.

Start with one of these:

    from affixcodes.verify import certify      # certify("mirror:n=255,t=4") gives a verdict
    from affixcodes.impl import get_code       # a fast codec, which encodes and decodes arrays
    from affixcodes.spec import get_spec       # the same code in plain Python, as in the paper
    from affixcodes.spec import construction   # makes a code from a function of your own

`python -m affixcodes --help` lists the commands, and docs/tutorial.md goes through an example.
"""

from importlib.metadata import version as _version

__version__ = _version("affixcodes")
