"""SCREEN3's method in NumPy."""
