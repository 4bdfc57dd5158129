"""The cfp sector for chemical-fibre fabric (DB3306/T 053-2023)."""
