"""The page in a real browser. It is a package so that these tests can share one browser, which ends with them."""
