"""How often, and by how much, DogPop is wrong about simulated cities whose truth is known."""
