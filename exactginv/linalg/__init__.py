"""Exact matrices and the kernels behind them."""
