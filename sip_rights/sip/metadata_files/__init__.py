"""Finding and reading the metadata files of a package, whether METS SIP or bag."""
