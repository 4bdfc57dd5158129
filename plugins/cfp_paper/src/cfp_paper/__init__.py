"""The cfp sector for business notebooks and ledgers."""
