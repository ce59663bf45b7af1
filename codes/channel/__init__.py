"""The Gaussian channel, bit labels and information. Nothing here knows of a group."""
