"""The financial plan, and the pack for a lender."""
