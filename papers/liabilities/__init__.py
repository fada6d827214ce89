"""The workings of Corsetti and Konstantinou, The Dynamics of the U.S. Net Foreign Liabilities."""
