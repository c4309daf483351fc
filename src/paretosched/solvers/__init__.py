"""solve(), the table of algorithms, the time budget, and one package for each family of problems."""
