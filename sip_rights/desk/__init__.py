"""The desk: the output folder in a browser. Only `serve` imports it, and it decides nothing by itself."""
