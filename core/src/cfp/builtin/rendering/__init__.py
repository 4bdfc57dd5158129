"""What the writers of files share: charts, outlines, and cells in which text stays text."""
