"""What happens when a button is pressed, from the first question to the last notice."""
