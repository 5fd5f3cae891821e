"""The firm as it is put to a lender."""
