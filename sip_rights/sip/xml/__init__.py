"""Reading very large XML files, and editing a producer's XML without touching the other bytes."""
