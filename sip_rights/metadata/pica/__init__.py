"""Reading facts from PICA+ records of titles and of persons."""
