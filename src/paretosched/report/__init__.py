"""Showing a front: in the terminal, as pictures, as a page and as sheets."""
