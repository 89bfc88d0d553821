# Marks the headers' plain comments for Doxygen: the first describes the file, one on a line of its
# own what follows, and one after code what it follows.
1s|^/\* |/** @file\n * |
s|^( *)/\* |\1/** |
s|([^ ] +)/\* |\1/**< |
