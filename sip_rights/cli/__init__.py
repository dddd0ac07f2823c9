"""The command line: parses the arguments, calls the work that they ask for, and prints the results."""
