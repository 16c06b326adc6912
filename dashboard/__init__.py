"""The dashboard. Its commands and saved formats are public; its Python modules are not."""
