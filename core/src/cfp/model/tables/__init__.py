"""The tables that every study may have."""
