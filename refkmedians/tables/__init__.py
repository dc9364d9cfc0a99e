"""The one reader of tables, as people and programs save them. Start at `dataset`."""
