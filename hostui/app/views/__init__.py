"""Views: plain objects that take a key and give lines. They know no terminal."""
