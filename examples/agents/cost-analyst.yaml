# One analysis for each resource's burst of alerts, within a daily budget. Needs the connector "llm".
agent:
  on:
    cost_spike: { threshold-percent: 20 }
  if: trigger.currentCost > 100
  debounce: { key: <+trigger.resource>, window: 5m, max-wait: 30m }
  limit: { runs: 10, per: 1d }
  stages:
    - steps:
        - name: analyse
          agent:
            connector: llm
            max_turns: 10
            max_tokens: 100000
            redact: personal
            task: |
              The cost of <+trigger.resource> rose by <+trigger.increasePercent>% to <+trigger.currentCost>.
              From the alert below, name the likeliest causes and what to check first.
              ${{ toJSON(trigger.payload) }}
