"""The tree of components, with their sizes, bindings and attributes."""
