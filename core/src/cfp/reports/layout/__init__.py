"""What HTML and Word share: numbers for headings and captions, widths, and drawings."""
