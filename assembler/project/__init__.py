"""The project folder, read into facts."""
