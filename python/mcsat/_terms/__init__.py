"""Terms, sorts and declarations of any theory."""
