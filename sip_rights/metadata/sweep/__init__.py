"""The search for evidence against a release in all that no reader has accounted for."""
