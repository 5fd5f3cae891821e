"""Bank statements: GPC, CAMT.053, MT940, Fio's JSON, and any bank's table."""
