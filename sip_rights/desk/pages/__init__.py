"""The routes of the staff's web interface, one module for each group of pages."""
