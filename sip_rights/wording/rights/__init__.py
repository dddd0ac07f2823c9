"""The known rights statements, and the words that reserve a work or narrow a permission."""
