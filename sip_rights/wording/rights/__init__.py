"""The known rights statements, and the words by which people reserve rights, restrict access or limit a licence."""
