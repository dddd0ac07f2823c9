"""The register: how the output folder stores packages, reports and each package's history. It decides nothing."""
