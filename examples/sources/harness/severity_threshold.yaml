# After a scan step whose identifier is "scan". It sends when anything is high or critical.
step:
  type: Run
  name: Send severity_threshold
  identifier: send_severity_threshold
  spec:
    shell: Sh
    envVariables:
      SWITCHYARD_URL: <+variable.account.switchyard_url>
      SWITCHYARD_TOKEN: <+secrets.getValue("account.switchyard_token")>
      EXECUTION: <+pipeline.executionId>
      REPO: <+codebase.repoUrl>
      CRITICAL: <+execution.steps.scan.output.outputVariables.CRITICAL>
      HIGH: <+execution.steps.scan.output.outputVariables.HIGH>
    command: |
      repo=$(echo "$REPO" | sed -E 's#^[a-z]+://[^/]+/##; s#\.git$##')
      count=$((CRITICAL + HIGH))
      [ "$count" -gt 0 ] || exit 0
      switchyard send --no-wait --key "$EXECUTION" severity_threshold \
        repo="$repo" scanType=sast threshold=high count="$count"
