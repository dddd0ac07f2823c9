"""Understanding what people write: dates, names, statements of responsibility, rights statements and notes."""
