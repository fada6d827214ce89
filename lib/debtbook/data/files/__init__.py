"""A user's file or folder, read in steps.

``containers`` opens it as sheets, ``layouts`` finds the table in a sheet, ``down`` or ``across``
labels its cells, ``identify`` says which series and country the labels mean, ``statements``
checks the unit that they state, and ``reading`` makes observations of the cells.
"""
