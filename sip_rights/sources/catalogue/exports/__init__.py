"""Reading the files that a catalogue exports."""
