"""The parts of scripts/make_pdf.py."""
