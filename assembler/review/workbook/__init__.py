"""calculations.xlsx: the inputs, and every equation as a live formula."""
