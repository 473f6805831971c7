"""Sparse generalized inverses in exact rational arithmetic, with checkable certificates."""
