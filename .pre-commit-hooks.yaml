- id: lcx
  name: lcx check
  description: Check the layouts named in lcx.toml, or in the hook's args, against their standards.
  entry: lcx check --no-report
  language: python
  # One changed CSV file is not a layout, and a waiver can expire when no file has changed.
  pass_filenames: false
  always_run: true
