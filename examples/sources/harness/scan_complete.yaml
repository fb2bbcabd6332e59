# After a scan step whose identifier is "scan".
step:
  type: Run
  name: Send scan_complete
  identifier: send_scan_complete
  spec:
    shell: Sh
    envVariables:
      SWITCHYARD_URL: <+variable.account.switchyard_url>
      SWITCHYARD_TOKEN: <+secrets.getValue("account.switchyard_token")>
      EXECUTION: <+pipeline.executionId>
      REPO: <+codebase.repoUrl>
      TOTAL: <+execution.steps.scan.output.outputVariables.TOTAL>
    command: |
      repo=$(echo "$REPO" | sed -E 's#^[a-z]+://[^/]+/##; s#\.git$##')
      switchyard send --no-wait --key "$EXECUTION" scan_complete \
        repo="$repo" scanType=sast totalFindings="$TOTAL"
