"""What a description says: each reader turns its format into the same plain facts."""
