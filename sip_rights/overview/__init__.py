"""The views of all packages in an output folder, rebuilt from its reports: search index, index.html, spreadsheets."""
