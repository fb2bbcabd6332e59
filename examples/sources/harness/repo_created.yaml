# At the end of the pipeline that creates repositories.
step:
  type: Run
  name: Send repo_created
  identifier: send_repo_created
  spec:
    shell: Sh
    envVariables:
      SWITCHYARD_URL: <+variable.account.switchyard_url>
      SWITCHYARD_TOKEN: <+secrets.getValue("account.switchyard_token")>
      EXECUTION: <+pipeline.executionId>
      NAME: <+pipeline.variables.repoName>
      NAMESPACE: <+org.identifier>/<+project.identifier>
    command: |
      switchyard send --no-wait --key "$EXECUTION" repo_created \
        repoName="$NAME" repoNamespace="$NAMESPACE" action=created
