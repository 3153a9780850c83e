"""One fast codec for each construction."""
