# In the clean-up pipeline, once for each stale flag that it has listed.
step:
  type: Run
  name: Send flag_stale
  identifier: send_flag_stale
  spec:
    shell: Sh
    envVariables:
      SWITCHYARD_URL: <+variable.account.switchyard_url>
      SWITCHYARD_TOKEN: <+secrets.getValue("account.switchyard_token")>
      EXECUTION: <+pipeline.executionId>
      REPO: <+codebase.repoUrl>
      FLAG: <+pipeline.variables.flag>
      TREATMENT: <+pipeline.variables.treatment>
    command: |
      repo=$(echo "$REPO" | sed -E 's#^[a-z]+://[^/]+/##; s#\.git$##')
      switchyard send --no-wait --key "$EXECUTION $FLAG" flag_stale \
        featureFlag="$FLAG" treatment="$TREATMENT" repo="$repo"
