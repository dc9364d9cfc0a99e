"""Sizes past which input is refused. spec/guides/tables.md states them."""

MAX_LINE_CHARACTERS = 16_000_000
MAX_COLUMNS = 100_000
MAX_CELLS_HELD = 50_000_000
MAX_JSON_NESTING = 64
MAX_JSON_BYTES = 1_000_000_000
