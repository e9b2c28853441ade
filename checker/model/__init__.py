"""The data that flows from the register, through the plugins, to the outputs."""
