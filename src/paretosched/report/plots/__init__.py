"""Pictures by Matplotlib, which is slow to import: nothing imports this package until it draws."""
