"""The workings of Longley (1967), An Appraisal of Least Squares Programs."""
