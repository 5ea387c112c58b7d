"""The parts of scripts/tidy_notebooks.py."""
