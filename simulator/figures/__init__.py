"""Pure functions from results to Plotly figures.

Figures are plain dictionaries, because Plotly's classes take longer to build than the simulation
takes to run. The tests check them against those classes instead.
"""
