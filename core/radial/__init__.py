"""The radial model that every search works on."""
