"""What can be rebuilt from the register: the search index, index.html and the spreadsheets."""
