"""Permit Assembler."""
