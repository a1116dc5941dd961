"""The ward server: logins, HTTP and the phone's pages, over the same archive as the window.

`app.create_app` puts it together from a `ward.Ward` and the `accounts.Accounts`.
"""
