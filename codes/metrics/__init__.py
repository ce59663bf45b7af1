"""The figures of a code, each with a proved error bound."""
