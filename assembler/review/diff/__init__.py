"""Two versions of a package compared: causes first, then what followed from them."""
