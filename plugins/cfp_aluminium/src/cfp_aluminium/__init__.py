"""The cfp sector for primary aluminium (DB15/T 4188.3-2025)."""
