"""A trial balance (obratová předvaha), or half of one, mapped to the statements by account number."""
