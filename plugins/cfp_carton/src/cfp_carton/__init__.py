"""The cfp sector for paper cartons."""
