"""The register in the terms of other archives."""
