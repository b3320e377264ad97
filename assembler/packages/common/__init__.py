"""What several packages share: their parts, appendices, and the data behind common templates."""
