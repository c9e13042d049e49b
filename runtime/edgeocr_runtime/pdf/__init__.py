"""PDF files: pages in as pictures, and text out as an invisible layer."""
