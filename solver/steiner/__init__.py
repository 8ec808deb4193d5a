"""The quota Steiner tree problem with interference, on arrays alone. It imports none of its siblings."""
