"""The validation, benchmark and scaling commands. They need the checkout's inputs, so pip leaves them out."""
