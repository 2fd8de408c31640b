"""The words for what algorithms share. Those of one algorithm alone are in its own file."""
