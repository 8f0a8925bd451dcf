"""The front ends of hsmix: the page and the command. Nothing here is a public Python interface."""
