"""What decode_packed.py and decode_predictive.py are made of. It follows docs/format, and shares no code with edgel."""
