"""The words that reserve a work, that narrow a permission, and that do neither."""
