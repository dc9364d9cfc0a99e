"""The command line: arguments, printing and exit statuses.

`main` loads the one command that is asked for. The command turns its flags into calls of the
library, prints the result on standard output and the library's notes on standard error, and
returns the exit status. Bad use or input raises `InputError` anywhere on the way, which `main`
turns into one line and status 2. Files are written last, whole or not at all.
"""
