# Starts when a pipeline fails on main or on a release branch.
#   switchyard send examples/events/pipeline-failed.json --follow
pipeline:
  on:
    pipeline_failed:
      repos: ["acme/*"]
      branches: [main, "release/**"]
  stages:
    - name: triage
      steps:
        - name: collect
          run: |
            echo "<+trigger.pipeline> failed in <+trigger.repo> on <+trigger.branch>"
            echo "execution <+trigger.executionId>" > notes.txt
            case "<+trigger.branch>" in
              main) echo "PRIORITY=high" >> "$HARNESS_OUTPUT_FILE" ;;
              *) echo "PRIORITY=normal" >> "$HARNESS_OUTPUT_FILE" ;;
            esac
        - name: report
          run: echo "would open a ${{ steps.collect.outputs.PRIORITY }}-priority ticket for $(cat notes.txt)"
