"""Generates the one-file bundle from the package's own source, which it reads as text.

Follow `predict` from `_api.py` into a bundle:

1. Its file is rewritten for a small Python (`rewrite`). Annotations and the arguments `engine`
   and `executor` go, and each NamedTuple becomes a `Record`.
2. The file is cut into its top-level definitions, and its imports are dropped (`assemble`). The
   definitions of all bundled files share one namespace. So the `label` that `predict` calls, which
   the package imports from `_engine`, is now the one in `_reference`.
3. A definition in `plain` replaces the one of the same name, and for `--integers` so does one in
   `integers`.
4. `predict` uses `label`, which uses `nearest`, which uses `distance`. What can be reached in this
   way from the public names, or from those given to `--only`, is written out in the order of the
   source. Everything else is left behind.
"""
