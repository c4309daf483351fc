"""The experiments of the two-machine and two-agent papers, run again and set beside the published figures."""
