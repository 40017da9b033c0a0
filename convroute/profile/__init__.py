"""What tags mean for a vehicle: access, speeds, delays and signs."""
