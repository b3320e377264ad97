"""Readers of PDFs, tables, listings and typed quantities. Nothing here imports from assembler."""
