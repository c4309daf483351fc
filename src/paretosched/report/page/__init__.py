"""The page: one HTML file that works offline. It draws with a small script of its own, in the files beside this."""
