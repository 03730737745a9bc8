"""Lines and points in GeoPackage, shapefiles or GeoJSON."""
