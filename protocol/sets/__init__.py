"""Algorithms for a maximal independent set or a maximal matching, one to a file."""
