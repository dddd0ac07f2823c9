"""The version, where it can be had without the cost of reading the installation's metadata."""

VERSION = "1.1.0"
