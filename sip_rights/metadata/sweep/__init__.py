"""The sweep: a search for evidence against a release in all metadata that no reader has accounted for."""
