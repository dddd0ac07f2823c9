"""What one assessment of a package hands on to the next. Nothing here touches a disk."""
