"""Asking suppliers for their data by a one-page workbook, and reading what comes back."""
