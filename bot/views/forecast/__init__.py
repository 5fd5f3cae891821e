"""The financial plan in words."""
