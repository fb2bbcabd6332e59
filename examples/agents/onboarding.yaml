# Writes a first pipeline for a new repository, checks it, and prints it.
# Needs the connector "llm", and clone.connector in the server's configuration.
agent:
  on: repo_created
  limit: { runs: 20, per: 1d }
  clone: { repo: <+trigger.repoNamespace>/<+trigger.repoName> }
  skills:
    - |
      `switchyard schema` prints the pipeline format, and `switchyard validate FILE` lists a file's problems.
  stages:
    - steps:
        - name: onboard
          agent:
            connector: llm
            max_turns: 25
            task: Find out how this repository is built and tested. Write pipeline.yaml, which does both on each push.
        - name: check
          run: switchyard validate pipeline.yaml && cat pipeline.yaml
