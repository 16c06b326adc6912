"""Reading the files that planners have, and writing plans.

Bytes become a grid of cells (`text`, `workbook`), a grid becomes a table with known columns
(`table`), and tables become customers, trucks and matrices (`reading` puts them together).
"""
