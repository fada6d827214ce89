"""The workings of Koukouritakis and Michelis, Enlargement and Eurozone."""
