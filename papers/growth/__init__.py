"""The workings of Baum, Checherita-Westphal and Rother, Debt and Growth."""
