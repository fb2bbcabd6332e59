# Runs a stage for each entry of a matrix when source files are pushed, then one more after them all.
#   switchyard send examples/events/push.json --follow
pipeline:
  on:
    push:
      branches: [main]
      paths: ["src/**", "!**.md"]
  # The example's repository does not exist. Without this, an event from a forge has each stage clone it.
  clone: { disabled: true }
  stages:
    - name: test
      strategy:
        max-parallel: 2
        matrix:
          node: [20, 22]
          database: [postgres, sqlite]
      steps:
        - name: unit
          timeout: 5m
          run: echo "testing <+trigger.commitSha> on Node ${{ matrix.node }} with ${{ matrix.database }}"
    - name: finish
      steps:
        - template: { uses: announce, with: { message: every combination passed } }
