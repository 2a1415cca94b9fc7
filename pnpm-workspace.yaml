packages:
  - packages/*
  - apps/*
  - examples
  - test

overrides:
  # The newer major, which pino-pretty allows, needs Node 22.
  strip-json-comments: 5.0.3

# koffi ships prebuilt binaries; its install script would only fall back to a compiler.
ignoredBuiltDependencies:
  - koffi
