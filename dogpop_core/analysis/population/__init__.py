"""How many dogs there are: street counts, the fit through them, and its tests against them."""
