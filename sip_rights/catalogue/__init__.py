"""Where catalogue records come from: exports, indexes and SRU, and finding the right one."""
