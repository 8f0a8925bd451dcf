"""This project's own best values for binary mixtures, with their errors. docs/reference.md has the method."""
