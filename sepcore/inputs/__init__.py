"""From users' files to validated, frozen models in SI."""
