"""The checks that each code gets. table.py lists them."""
