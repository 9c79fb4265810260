"""One module per command, each with main(parser, arguments), which returns the exit status."""
