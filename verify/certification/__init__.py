"""Gives verdicts on claims and codes, writes their certificates, and checks those again."""
