"""From a study or a standard's sample to a file that reads back the same."""
