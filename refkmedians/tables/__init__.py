"""From users' files to rows of numbers, and back. Nothing here prints or parses arguments.

A file becomes a `Source`, which can be read many times, and then a `TableReader`. A .npy file
states its layout. A text file's is worked out from its first lines, in this order: the encoding,
a format that the first line announces, the delimiter, the `Shape` that most rows have, the header,
and what each column holds. Whatever the user's `Layout` states is not guessed, and where two
readings remain, the error names the flag that chooses between them.

A `Dataset` is a reader with the columns chosen. It streams batches of points, with missing values
refused, dropped or filled. `fit` loads them all, and its result document records how they were
read. `check` and `predict` take that record, read the table in the same way, and hold one batch
at a time. What deserves a notice is returned as notes, for the command to print.
"""
