"""What every room leans on: input checks, the floating-point rule, brackets and tables."""
