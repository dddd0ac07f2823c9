"""Parsing statements of responsibility: credit lines such as "von Karl Altmann ; mit Bildern von Erika Jung"."""
