"""Merging, stamping and writing a build."""
