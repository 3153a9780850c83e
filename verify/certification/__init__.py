"""The first use: verdicts on claims and codes, their certificates, and a second check of them."""
