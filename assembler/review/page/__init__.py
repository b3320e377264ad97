"""review.html: one file that works offline."""
