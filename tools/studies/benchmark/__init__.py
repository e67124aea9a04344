"""The benchmark command: see __main__.py."""
