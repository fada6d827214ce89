"""The figures and checks of the primer, which replicates no paper."""
