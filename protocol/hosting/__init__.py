"""One program running another: guests, their common start, and the graphs that they run on."""
