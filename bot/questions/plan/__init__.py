"""Reading what an owner says or asks about the financial plan."""
