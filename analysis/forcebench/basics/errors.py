class InputError(Exception):
    """Bad usage or input. The command prints the message and exits with status 2."""
