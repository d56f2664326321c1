"""Photos as people take them: cropped, straightened and masked before anything is copied."""
