"""The orbit of a code's centre: where it is placed, and its points and elements."""
