"""From the sums of all tables to the rows of one study, in which each amount counts once."""
