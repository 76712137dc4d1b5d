"""What the tools of this group share."""
