"""Product carbon footprints."""
