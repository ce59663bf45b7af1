"""The codes themselves: listed point by point, or ranked."""
