# In a scheduled pipeline that has read a budget and its spending.
step:
  type: Run
  name: Send budget_exceeded
  identifier: send_budget_exceeded
  spec:
    shell: Sh
    envVariables:
      SWITCHYARD_URL: <+variable.account.switchyard_url>
      SWITCHYARD_TOKEN: <+secrets.getValue("account.switchyard_token")>
      EXECUTION: <+pipeline.executionId>
      BUDGET: <+pipeline.variables.budget>
      LIMIT: <+pipeline.variables.limit>
      COST: <+pipeline.variables.cost>
    command: |
      awk -v cost="$COST" -v limit="$LIMIT" 'BEGIN { exit !(cost > limit) }' || exit 0
      switchyard send --no-wait --key "$EXECUTION $BUDGET" budget_exceeded \
        budgetName="$BUDGET" budgetLimit="$LIMIT" actualSpend="$COST"
