"""Running the pipeline for many packages: in local processes or through a queue, with hooks afterwards."""
