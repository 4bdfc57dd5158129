"""The tutorial's sector: beer, under rules that are made up."""
