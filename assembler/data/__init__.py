"""Cited tables: substances, factors and limits."""
