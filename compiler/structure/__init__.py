"""The flat DAE to sorted equations of index 1."""
