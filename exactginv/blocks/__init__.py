"""The block constructions, the local searches and the paper's dual solutions."""
