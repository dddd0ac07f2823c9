"""For developers: the generator of the reference pages, and the fuzzer."""
