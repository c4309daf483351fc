"""For research: instance recipes, front indicators, batches of runs, and the papers' experiments."""
