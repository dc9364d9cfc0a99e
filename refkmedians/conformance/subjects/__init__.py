"""Whom a case is asked of: a function, a command, or a function in a process of its own.

A subject turns a case into its task's `RequestForm`, waits for a reply, and returns it as an
`Answer` that nobody has judged yet. Whatever else happens becomes `NoAnswer` or `Declined`,
so the rules never learn what kind of program they are judging.
"""
