"""When planned work costs nobody their supply."""
