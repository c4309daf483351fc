"""The app: a local server with a face for planners, and the routes under /api for other systems."""
