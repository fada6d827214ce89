"""A provider's bulk file as a frame, for the archive's recipes. ``files`` does the reading."""
