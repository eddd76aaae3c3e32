"""What the tests share. Each drives real parts of the product."""
