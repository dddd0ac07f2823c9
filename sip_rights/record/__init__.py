"""The rights record: its model, its two XML forms, validation and repair."""
