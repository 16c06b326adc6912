"""The methods of Gribkovskaia, Halskau and Myklebost, and an exact one.

Section and equation numbers in this package are those of their paper, "Models for pick-up and
deliveries from depots with lasso solutions".
"""
