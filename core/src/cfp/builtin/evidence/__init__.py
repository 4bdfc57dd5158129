"""The evidence pack: a report with all that it rests on, which recalculates anywhere."""
