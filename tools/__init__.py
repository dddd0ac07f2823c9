"""Tools for developers: the generator of the reference pages, the fuzzer, the soak run and the constraints file."""
