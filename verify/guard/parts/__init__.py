"""The checks of the rest of impl/, such as components and channels. table.py lists them."""
