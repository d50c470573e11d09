"""For each model, `phases(feed)`: it reads the feed, and words what is wrong or in doubt."""
