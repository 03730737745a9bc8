"""Update a study from newer data: its edits, its control room, its options and its drawing."""

from core.formats.new_data.carry import earlier_answers, edits_of, keep_edits, load_with_edits

__all__ = ["earlier_answers", "edits_of", "keep_edits", "load_with_edits"]
