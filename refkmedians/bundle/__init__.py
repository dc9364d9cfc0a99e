"""Generates the one-file bundle from the package's own source.

`assemble` decides what goes in and `rewrite` edits its text. `record` and `integers`
are read as source, like `core`: they hold the few lines that only a bundle needs.
"""
