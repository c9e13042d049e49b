"""Frame: a view of the caller's pixels. Only reduced copies and strips are ever made of it."""
