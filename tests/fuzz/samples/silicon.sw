# UNITS: metal
Si Si Si 2.2 2.1 1.8 21 1.2 -0.33
  7 0.6 4 0 0
