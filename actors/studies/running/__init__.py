"""Running a study: from its file to its stored trials."""
