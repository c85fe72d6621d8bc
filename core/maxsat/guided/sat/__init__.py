"""The guided colony's SAT calls on a whole formula: for a first model, and for a lower bound."""
