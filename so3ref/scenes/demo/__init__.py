"""Scenes as lecture demos on the reference functions: pages, animations and their gallery.

Python computes every frame beforehand, as a `reel`. `embedded` puts one in a page of a site.
"""
