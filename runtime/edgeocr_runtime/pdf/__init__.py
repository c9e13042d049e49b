"""PDF files: pages in as pictures, and pictures out with their text."""
