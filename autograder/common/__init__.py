"""Files, encodings and wording that several packages need. Nothing here knows of a course."""
