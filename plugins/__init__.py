"""The built-in checks, registered by entry point like any outside plugin."""
