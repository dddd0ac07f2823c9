"""The law: from facts, a policy and a day to the status of a work. Nothing here reads a file, XML or the clock.

Start at `determination.determine`. docs/rules.md and docs/terms.md give the same rules in prose.
"""
