"""Lists of issued invoices: tables with recognisable headings, and POHODA's XML."""
