"""The scaling command: see __main__.py."""
