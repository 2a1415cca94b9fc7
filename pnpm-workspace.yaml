packages:
  - packages/*
  - apps/*
  - examples
  - test

overrides:
  # The newer major, which pino-pretty allows, needs Node 22.
  strip-json-comments: 5.0.3

# These ship prebuilt binaries; their install scripts would only fall back to a compiler.
ignoredBuiltDependencies:
  - koffi
  - msgpackr-extract
