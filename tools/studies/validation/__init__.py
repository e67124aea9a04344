"""The validation command: see __main__.py."""
