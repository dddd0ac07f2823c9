"""Years of publication, life dates and embargo dates, as cataloguers write them."""
