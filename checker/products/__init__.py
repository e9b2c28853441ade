"""The built-in products, their names, and the products that users derive from them."""
