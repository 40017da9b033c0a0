"""Alternative routes by via nodes: two ways to propose them, and one to choose among them."""
