"""`make bench`: sip-rights beside what an archive would otherwise run. docs/performance.md has the results."""
