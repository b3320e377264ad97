"""Tools for the engineer who checks a package."""
