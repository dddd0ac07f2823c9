"""What is remembered of a package from one assessment to the next. Nothing here touches a disk."""
