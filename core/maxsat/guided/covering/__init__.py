"""The guided colony's operator for covering problems: set cover, vertex cover and their like."""
