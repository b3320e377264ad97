"""Laboratory reports: a grid of cells, its columns, single results, then one figure for each compound."""
