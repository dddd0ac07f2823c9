"""Reading facts from MARC 21 records of titles and of persons."""
