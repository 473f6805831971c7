"""The certificate format. checker.py, which decides, imports nothing from the package."""
