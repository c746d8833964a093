- id: fadsl-check
  name: fadsl check
  description: Check .auto files, and decide their assertions.
  entry: fadsl check
  language: python
  files: \.auto$
- id: fadsl-fmt
  name: fadsl fmt
  description: Format .auto files.
  entry: fadsl fmt
  language: python
  files: \.auto$
