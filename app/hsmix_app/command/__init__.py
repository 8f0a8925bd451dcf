"""The `hsmix` command."""
