"""What the extract stage hands on: quantities with roles, grouped into records, and what is said of them."""
