"""The jobs that both doors run, one a file, and the steps that they share."""
