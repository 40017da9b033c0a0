"""Making the gazetteer: streets, areas, addresses and landmarks, and the index of their names."""
