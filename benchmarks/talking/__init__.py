"""When does talking pay? The tables and figures of docs/results/findings.md."""
