- id: assembler-check
  name: Check the permit project
  description: Reads and calculates a Permit Assembler project. Give its folder, and any flags, in args.
  entry: assembler check
  language: python
  args: ["."]
  pass_filenames: false
  always_run: true
