"""The Python interface. Each subcommand of a study calls the function here that has its name."""
