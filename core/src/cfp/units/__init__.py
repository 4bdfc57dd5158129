"""Numbers, units and gases as users type them. pint resolves each spelling once."""
