# Takes a stale feature flag out of the code, and prints the change.
# Needs the connector "llm", and clone.connector in the server's configuration.
agent:
  on: [flag_stale, workflow_dispatch]
  inputs:
    repo: { description: The repository that uses the flag }
    featureFlag: { description: The flag to remove }
    treatment: { description: The value to keep, default: "on" }
  concurrency: "ffcleanup-<+trigger.repo>"
  clone: { repo: <+trigger.repo> }
  stages:
    - steps:
        - name: cleanup
          agent:
            connector: llm
            max_turns: 60
            task: |
              Remove the feature flag <+trigger.featureFlag>. Keep the behaviour of its treatment
              <+trigger.treatment>, delete the code and tests of the others, and run the tests.
        - name: show the change
          run: git add --all && git diff --cached
