"""Judging somebody's floating-point inverse. docs/check.md states the rule."""
