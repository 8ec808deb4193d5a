"""The Processing provider: parameters and layers to plain values and back. No mathematics."""
