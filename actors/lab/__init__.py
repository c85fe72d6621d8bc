"""The lab: a page that starts runs, and shows them from their event logs."""
