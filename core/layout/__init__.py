"""Which tile lies where, and the images that the shader reads."""
