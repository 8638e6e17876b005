"""Tables made from the table of cases."""
