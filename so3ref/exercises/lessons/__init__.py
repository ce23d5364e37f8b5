"""One module per lesson, named `l<lesson>`, each with a tuple `EXERCISES` in notebook order."""
