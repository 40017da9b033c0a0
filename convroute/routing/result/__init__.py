"""What a query answers: an Itinerary of Legs, Segments and Steps, and its public face, Route."""
