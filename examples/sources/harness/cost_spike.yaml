# In a scheduled pipeline that has read a resource's cost now and in the period before.
step:
  type: Run
  name: Send cost_spike
  identifier: send_cost_spike
  spec:
    shell: Sh
    envVariables:
      SWITCHYARD_URL: <+variable.account.switchyard_url>
      SWITCHYARD_TOKEN: <+secrets.getValue("account.switchyard_token")>
      EXECUTION: <+pipeline.executionId>
      RESOURCE: <+pipeline.variables.resource>
      COST: <+pipeline.variables.cost>
      PREVIOUS: <+pipeline.variables.previousCost>
    command: |
      percent=$(awk -v now="$COST" -v before="$PREVIOUS" 'BEGIN { if (before > 0) printf "%.1f", 100 * (now - before) / before }')
      switchyard send --no-wait --key "$EXECUTION $RESOURCE" cost_spike \
        resource="$RESOURCE" currentCost="$COST" increasePercent="$percent"
