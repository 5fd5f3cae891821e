"""The conversation in a browser, on this computer."""
