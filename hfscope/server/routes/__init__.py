"""The HTTP routes. The guard has identified the user before any of them but the login runs."""
