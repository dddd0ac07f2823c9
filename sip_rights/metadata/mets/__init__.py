"""What a METS says about its item, and which of its sections are about something else."""
