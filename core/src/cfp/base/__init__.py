"""What every layer uses: words in two languages, places in files, problems, safe writing."""
