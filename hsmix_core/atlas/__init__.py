"""The shipped Monte Carlo data: which points it has, and a resumable way to compute them."""
