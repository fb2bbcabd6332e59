# Starts when production's cost rises by a fifth or more. Send a smaller rise, and read why it did not start:
#   switchyard send cost_spike resource=production-eu increasePercent=12 currentCost=900
pipeline:
  on:
    cost_spike:
      resources: ["production-*"]
      threshold-percent: 20
  stages:
    - name: alert
      steps:
        - name: summarise
          run: echo "<+trigger.resource> is up <+trigger.increasePercent>% and now costs <+trigger.currentCost>"
        - name: page
          if: ${{ trigger.increasePercent >= 100 }}
          run: echo "the cost has doubled, so this is where a person would be paged"
