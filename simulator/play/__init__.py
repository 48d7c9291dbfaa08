"""A game of weekly decisions, made with only what a government could see.

A game is one run of the usual engine, whose timeline grows a week at a time. It is replayed from
the start for every turn, so nothing but its story, its seed and its choices need be kept.
"""
