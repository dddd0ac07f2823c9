"""Reading and writing the rights table: the spreadsheet in which staff enter decisions, contracts and restrictions."""
