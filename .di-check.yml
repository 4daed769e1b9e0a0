# The examples are wrong on purpose. Each has a config of its own, which applies when it is checked by its path.
ignore: ['examples/**']
