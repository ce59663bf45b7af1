"""The derivation of groups/triples/table.json, which enumerate_takeuchi.py runs."""
