# In a scheduled pipeline, once for each anomaly that it has read. The key keeps a later poll from repeating it.
step:
  type: Run
  name: Send cost_anomaly
  identifier: send_cost_anomaly
  spec:
    shell: Sh
    envVariables:
      SWITCHYARD_URL: <+variable.account.switchyard_url>
      SWITCHYARD_TOKEN: <+secrets.getValue("account.switchyard_token")>
      EXECUTION: <+pipeline.executionId>
      ANOMALY: <+pipeline.variables.anomalyId>
      RESOURCE: <+pipeline.variables.resource>
      KIND: <+pipeline.variables.anomalyType>
      COST: <+pipeline.variables.cost>
    command: |
      switchyard send --no-wait --key "$ANOMALY" cost_anomaly \
        resource="$RESOURCE" anomalyType="$KIND" actualCost="$COST" executionId="$EXECUTION"
