"""The copyright law: from facts about a work, the archive's policy and a date to the work's copyright status.

Nothing here reads a file, XML or the clock. Start at `determination.determine`. docs/rules.md and docs/terms.md give
the same rules in prose.
"""
