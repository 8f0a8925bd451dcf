"""One folder for each view, whose `VIEW` declares it. state.py lists their names."""
