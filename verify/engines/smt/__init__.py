"""The z3 engine: is there a pair of codewords that errors can confuse?"""
