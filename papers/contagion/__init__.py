"""The workings of Ayala and Blazsek, Contagion of Sovereign Debt in the Eurozone."""
