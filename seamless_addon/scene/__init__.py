"""What is added to a scene: a stage, shapes and the paint canvas."""
