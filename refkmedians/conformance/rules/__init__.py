"""How one answer is judged.

A task's rule asks for the answer, and returns a `Trial` with its faults. The answer is first
read as the specification has it. Where that finds a fault, each permitted convention gets its
turn: if the answer is right when read that way, the fault is kept but carries the convention's
name. What is left without a name is a bug. Some rules ask again with another `max_iter`, to
let the program itself show where its run has been.
"""
