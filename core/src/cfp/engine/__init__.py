"""From a study to footprints: run the hooks, build the network, solve it."""
