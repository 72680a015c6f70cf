"""Records written out again: exports, templates and rows to mend."""
