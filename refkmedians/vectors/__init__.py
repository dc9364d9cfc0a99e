"""The JSON test vectors of spec/vectors/, made afresh so that an installed package has them.

A vector begins as a few chosen arguments, with a comment and the flags that name the bugs
it catches. Its expected output comes from running the reference on them, except for a checker's
verdict, which is derived from the specification. All vectors of one kind are then laid
out as one file of strict JSON. Released vectors never change, so the bytes are the same each time.
"""
