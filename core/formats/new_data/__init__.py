"""Update a study from newer data: its edits, its control room, its options and its drawing."""

from core.formats.new_data.carry import EarlierAnswersError, edits_of, keep_edits, load_with_edits

__all__ = ["EarlierAnswersError", "edits_of", "keep_edits", "load_with_edits"]
