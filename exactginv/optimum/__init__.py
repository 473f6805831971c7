"""The 1-norm linear programs: exact optima, and proved brackets where those are out of reach."""
