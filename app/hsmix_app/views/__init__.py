"""One folder for each view, whose `VIEW` declares it. settings.py lists their names."""
