"""Whole jobs that the commands run: check, build, sweep and init."""
