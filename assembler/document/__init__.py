"""A template becomes one document tree, written as Word, PDF and Markdown."""
