"""A package's history: its entries, and the stored metadata that they rest on."""
