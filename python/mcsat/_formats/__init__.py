"""Terms as text and as bytes."""
