"""Find the joint between two parts, and work out how an assembly of parts is joined."""
