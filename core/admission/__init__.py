"""Connection requests on a network, and the weighted CSPs that make room for them."""
