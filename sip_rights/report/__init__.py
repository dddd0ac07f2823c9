"""The report on a package: its stored form, its HTML page, and the letter to the producer of a rejected delivery."""
