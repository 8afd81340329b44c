"""From options as they are typed to an analysis, for the command line and for Python alike."""
