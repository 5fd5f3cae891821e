"""Reading what an owner says or asks about coming cash."""
