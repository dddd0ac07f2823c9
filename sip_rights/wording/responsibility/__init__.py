"""Parsing statements of responsibility, such as "von Karl Altmann ; mit Bildern von Erika Jung"."""
