"""The version of sip-rights. It is a constant because reading the installation's metadata is slow."""

VERSION = "1.2.0"
