"""Reading tables and benchmark formats; reading and writing results."""
