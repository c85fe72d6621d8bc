"""When does talking pay? The tables and figures of docs/findings.md, from the shipped studies."""
