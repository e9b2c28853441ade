"""Results to HTML, JSON, XLSX, GeoJSON, JUnit and the terminal."""
