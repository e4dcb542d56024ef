"""The public API, which joins the records to their writers."""
