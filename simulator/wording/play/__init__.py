"""The words of the game: its stories, the weekly briefing and the debrief."""
