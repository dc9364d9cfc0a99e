"""What every bundle has in place of the package's definitions of the same names."""
