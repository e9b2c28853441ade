"""Fictional example registers, and the script that writes them."""
