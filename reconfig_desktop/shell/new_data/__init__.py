"""Updating a study from newer data, and the list of the user's own edits."""
