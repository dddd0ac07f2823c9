"""What every other part builds on: findings, errors, texts, settings, the log, XML and files."""
