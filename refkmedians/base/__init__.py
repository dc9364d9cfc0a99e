"""What the other folders share, and above all the way in for callers' data.

Say a caller passes a table of points. `rows` looks at it first: lists of plain numbers, and
arrays that offer a buffer, are checked whole by built-ins. Anything else, and anything wrong,
goes number by number through `inputs`, which alone decides what is accepted and words every
refusal. Where `inputs` meets another library's array, frame or scalar, `foreign` turns it into
Python's own values. The table comes out as rows of finite floats, which `packed` can store
compactly. From there on it is trusted, and is added up without rounding by `sums` or `rationals`.
"""
