"""Probes of this thread's floating-point arithmetic, which is not always IEEE 754's.

Loading a library can change the answer at any time, so none is remembered.
"""

import struct

# From bytes, since a literal could be folded, or itself flushed, when this file is compiled.
LEAST, ONE, NUDGE = struct.unpack(">3d", struct.pack(">3Q", 1, 0x3FF << 52, 0x3CA0000000000001))


def flushes_subnormals() -> bool:
    """Tell whether values below 2**-1022 count as 0, as after loading code built with -Ofast."""
    return struct.pack(">d", LEAST + LEAST) != struct.pack(">Q", 2)


def rounds_twice() -> bool:
    """Tell whether a sum is first rounded to a wider format, as on the x87 of 32-bit Intel.

    NUDGE is a trifle over half of ONE's last place. A wider format drops the trifle, and the
    second rounding then sees a tie and goes down.
    """
    return bool(ONE + NUDGE == ONE)
