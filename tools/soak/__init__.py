"""The soak run: watchers and workers under a random mix of faults, with an audit of the four promises."""
