"""The Play page: choosing a story, the weekly turn, the debrief, and a room's results."""
