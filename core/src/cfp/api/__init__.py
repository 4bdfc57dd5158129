"""The functions that `import cfp` offers. The command line is built on the same ones."""
