"""The workings of Schoder, Proaño and Semmler, on the euro area's current accounts."""
