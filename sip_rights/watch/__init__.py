"""The watch folder: taking deliveries once they are complete, and putting their originals away."""
