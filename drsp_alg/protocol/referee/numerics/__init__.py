"""The figures at one point and under noise, in floating point. No verdict rests on them."""
