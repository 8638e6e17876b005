"""From a place and a time to a plasma, and from an orbit to places. Needs the `orbit` extra."""
