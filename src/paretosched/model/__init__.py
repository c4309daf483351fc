"""Jobs, problems, schedules and fronts, and the checker. Nothing here imports a solver."""
