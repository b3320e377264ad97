"""The landfill itself: its gas by AP-42, its NMOC by the US rules, and the annual totals."""
