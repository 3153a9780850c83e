"""One module for each code family: its parameter record and its code."""
