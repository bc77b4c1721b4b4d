"""Stage 4: a Report becomes something to read or send."""
