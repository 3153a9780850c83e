"""The algebraic engine, which bounds the distance by the differences that linear checks allow.

Two codewords pass the same linear checks, so their *difference* passes them with target zero. A
size is *bad* if the two words have different masses there. The *cost* of a difference is the number
of sizes that it makes bad, and a difference of small cost is called *light*. If no light difference
passes the checks, then no two codewords are close.

lower.py proves lower bounds in this way, upper.py looks for close pairs of real codewords, and
engine.py runs the two in turns. problems.py defines the cells in which differences are written.
"""
