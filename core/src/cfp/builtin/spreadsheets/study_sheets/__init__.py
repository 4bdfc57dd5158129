"""From sheets as people lay them out to records: finding headers, telling data from the rest."""
