"""The JSON test vectors of spec/vectors/: their inputs, and the files made from them."""
