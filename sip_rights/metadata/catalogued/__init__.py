"""What the records of a catalogue say, of titles and of persons, in PICA+ and MARC 21."""
