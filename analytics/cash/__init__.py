"""The 13-week cash forecast: from bank statements, invoices and what the owner says, to a curve."""
