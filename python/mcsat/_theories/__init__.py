"""The sorts and operators of each theory, and the functions over terms of all of them."""
