"""What a file says of itself. Each module decides one thing, from all the evidence, or leaves it open to be asked."""
