"""From a file in any spelling to a `Study`: first cells with their places, then typed rows."""
