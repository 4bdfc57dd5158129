"""Results for other programs: JSON and PACT."""
