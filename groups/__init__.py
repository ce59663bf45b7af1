"""The class `Group` and its kinds, with their labels, areas and signatures."""
